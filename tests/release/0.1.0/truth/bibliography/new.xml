<bib>
 <publisher>Comuthus Press<book>
   <title>Golden Voyage at Bolo</title>
   <year>2009</year>
   <author>
    <name>Joron Kestidrith</name>
   </author>
   <author>
    <name>Daran Jajesteth</name>
   </author>
  </book></publisher>
 <publisher>Vagabrur Press<book>
   <title>Amber Mirror at Tridil</title>
   <year>2010</year>
   <author>
    <name>Joron Kestidrith</name>
   </author>
   <author>
    <name>Galy Subagrul</name>
   </author>
  </book><book>
   <title>Wild Harbour in Norol</title>
   <year>2001</year>
   <author>
    <name>Dara Motrikin</name>
   </author>
   <author>
    <name>Daran Jajesteth</name>
   </author>
   <author>
    <name>Cory Drovozum</name>
   </author>
  </book></publisher>
</bib>
