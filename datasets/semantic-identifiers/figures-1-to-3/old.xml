<bib>
  <author>
    <name>Dan Brown</name>
    <book>
      <title>The Da Vinci Code</title>
      <publisher>Doubleday</publisher>
      <listprice>$24.95</listprice>
    </book>
    <book>
      <title>Angels &amp; Demons</title>
      <publisher>Pocket Star</publisher>
      <listprice>$7.99</listprice>
    </book>
  </author>
</bib>
