<CATALOG>
  <CD>
    <TITLE>North</TITLE>
    <PRICE>7.90</PRICE>
  </CD>
</CATALOG>
