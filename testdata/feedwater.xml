<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef name="Feedwater">
  <define-fault-tree name="Supply">
    <define-gate name="NoFlow">
      <or>
        <basic-event name="Tank"/>
        <gate name="BothTrains"/>
      </or>
    </define-gate>
    <define-gate name="BothTrains">
      <and>
        <or><basic-event name="PumpA"/><basic-event name="ValveA"/></or>
        <or><basic-event name="PumpB"/><basic-event name="ValveB"/></or>
      </and>
    </define-gate>
  </define-fault-tree>
  <define-CCF-group name="Pumps" model="beta-factor">
    <members><basic-event name="PumpA"/><basic-event name="PumpB"/></members>
    <distribution>
      <exponential><parameter name="PumpRate"/><system-mission-time/></exponential>
    </distribution>
    <factor level="2"><float value="0.1"/></factor>
  </define-CCF-group>
  <model-data>
    <define-parameter name="PumpRate" unit="hours-1"><float value="3e-5"/></define-parameter>
    <define-basic-event name="ValveA"><float value="0.001"/></define-basic-event>
    <define-basic-event name="ValveB"><float value="0.002"/></define-basic-event>
    <define-basic-event name="Tank">
      <label>The tank is empty on demand</label>
      <float value="1e-6"/>
    </define-basic-event>
  </model-data>
</opsa-mef>
