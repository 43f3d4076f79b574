<bib>
  <author>
    <name>Dan Brown</name>
    <book>
      <title>The Da Vinci Code</title>
      <publisher>Doubleday</publisher>
      <saleprice>$14.97</saleprice>
      <isbn>0385504209</isbn>
    </book>
    <book>
      <title>Angels &amp; Demons</title>
      <publisher>Pocket Star</publisher>
      <listprice>$7.99</listprice>
    </book>
  </author>
</bib>
