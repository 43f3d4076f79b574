<market>
  <stall name="bread">
    <hours>
      <opens>6</opens>
      <closes>14</closes>
    </hours>
  </stall>
  <stall name="cheese">
    <hours>
      <opens>7</opens>
      <closes>14</closes>
    </hours>
  </stall>
</market>
