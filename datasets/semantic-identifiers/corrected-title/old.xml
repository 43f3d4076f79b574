<bib>
  <book><title>Salt Harbor</title><author>Ines Varga</author><year>1998</year></book>
  <book><title>Salt Harbor, Revisited</title><author>Tomas Lind</author><year>2004</year></book>
</bib>
