<garden>
  <bed side="north">
    <plant>
      <name>leek</name>
      <height>45</height>
    </plant>
    <plant>
      <name>mint</name>
      <height>30</height>
    </plant>
  </bed>
  <bed side="south">
    <plant>
      <name>sage</name>
      <height>30</height>
    </plant>
    <plant>
      <name>kale</name>
      <height>75</height>
    </plant>
  </bed>
  <barn>
    <tool>rake</tool>
  </barn>
</garden>
