<bib>
 <author>
  <name>Galy Subagrul</name>
  <book>
   <title>Amber Mirror at Tridil</title>
   <publisher>Vagabrur Press</publisher>
   <year>2010</year>
  </book>
 </author>
 <author>
  <name>Daran Jajesteth</name>
  <book>
   <title>Wild Harbour in Norol</title>
   <publisher>Vagabrur Press</publisher>
   <year>2001</year>
  </book>
  <book>
   <title>Golden Voyage at Bolo</title>
   <publisher>Comuthus Press</publisher>
   <year>2009</year>
  </book>
 </author>
 <author>
  <name>Joron Kestidrith</name>
  <book>
   <title>Amber Mirror at Tridil</title>
   <publisher>Vagabrur Press</publisher>
   <year>2010</year>
  </book>
  <book>
   <title>Golden Voyage at Bolo</title>
   <publisher>Comuthus Press</publisher>
   <year>2009</year>
  </book>
 </author>
 <author>
  <name>Dara Motrikin</name>
  <book>
   <title>Wild Harbour in Norol</title>
   <publisher>Vagabrur Press</publisher>
   <year>2001</year>
  </book>
 </author>
 <author>
  <name>Cory Drovozum</name>
  <book>
   <title>Wild Harbour in Norol</title>
   <publisher>Vagabrur Press</publisher>
   <year>2001</year>
  </book>
 </author>
</bib>
