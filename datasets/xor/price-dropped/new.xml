<CATALOG>
  <CD>
    <TITLE>Bridge of Spies</TITLE>
    <ARTIST>T'Pau</ARTIST>
    <COUNTRY>UK</COUNTRY>
    <COMPANY>Siren</COMPANY>
    <PRICE>6.90</PRICE>
    <YEAR>1987</YEAR>
  </CD>
  <CD>
    <TITLE>Paper Lanterns</TITLE>
    <ARTIST>The Tide Tables</ARTIST>
    <COUNTRY>Norway</COUNTRY>
    <COMPANY>Fjordline</COMPANY>
    <PRICE>9.90</PRICE>
    <YEAR>1991</YEAR>
  </CD>
</CATALOG>
