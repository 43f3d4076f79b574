<!DOCTYPE r SYSTEM "r.dtd">
<r z="1" a="x&e;" xmlns:p="urn:p">
  <p:b>tab	"é"\</p:b>
  <!--note-->
  <?target data?>
  <c>&e;</c>
</r>
