<?xml version="1.0"?>
<!--second edition-->
<!DOCTYPE shop SYSTEM "shop2.dtd">
<shop xmlns:t="urn:tax">
  <item id='2'>rice</item>
  <item id='1'>tea</item>
  <t:rate sign="&percent;&amp;">7</t:rate>
  <note>Open <b>daily</b> <i>&hours;</i></note>
</shop>
