<stock>
  <seed lot="11">barley</seed>
  <seed lot="12">oats</seed>
</stock>
