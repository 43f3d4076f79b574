<stock>
  <seed lot="11">barley</seed>
  <seed lot="13">flax</seed>
</stock>
