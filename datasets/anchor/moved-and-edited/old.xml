<garden>
  <bed side="north">
    <plant>
      <name>leek</name>
      <height>40</height>
    </plant>
    <plant>
      <name>kale</name>
      <height>60</height>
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
  </bed>
  <shed>
    <tool>rake</tool>
  </shed>
</garden>
