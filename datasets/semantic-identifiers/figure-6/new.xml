<bib>
  <publisher>p1<book><title>t1</title><author><name>n1</name></author><author><name>n2</name></author></book></publisher>
  <publisher>p2<book><title>t2</title><author><name>n2</name></author></book></publisher>
</bib>
