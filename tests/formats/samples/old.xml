<?xml version="1.0"?>
<!DOCTYPE shop SYSTEM "shop.dtd">
<shop xmlns:t="urn:tax">
  <item id='1'>tea</item>
  <item id='2'>rice</item>
  <note>Open <b>daily</b></note>
</shop>
