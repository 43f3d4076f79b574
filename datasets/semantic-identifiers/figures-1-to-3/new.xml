<bib>
  <publisher>Doubleday<book>
      <title>The Da Vinci Code</title>
      <author>
        <name>Dan Brown</name>
      </author>
      <listprice>$24.95</listprice>
    </book></publisher>
  <publisher>Pocket Star<book>
      <title>Angels &amp; Demons</title>
      <author>
        <name>Dan Brown</name>
      </author>
      <listprice>$7.99</listprice>
    </book></publisher>
</bib>
