<?xml version="1.0"?>
<opsa-mef>
  <define-initiating-event name="Trip" event-tree="Cooling">
    <frequency><float value="0.5"/></frequency>
  </define-initiating-event>
  <define-event-tree name="Cooling">
    <define-functional-event name="Feed"/>
    <define-functional-event name="Bleed"/>
    <define-sequence name="Safe"/>
    <define-sequence name="Bled"/>
    <define-sequence name="Damage"/>
    <initial-state>
      <fork functional-event="Feed">
        <path state="success">
          <collect-formula><not><gate name="NoFeed"/></not></collect-formula>
          <sequence name="Safe"/>
        </path>
        <path state="failure">
          <collect-formula><gate name="NoFeed"/></collect-formula>
          <fork functional-event="Bleed">
            <path state="success">
              <collect-formula><not><gate name="NoBleed"/></not></collect-formula>
              <sequence name="Bled"/>
            </path>
            <path state="failure">
              <collect-formula><gate name="NoBleed"/></collect-formula>
              <sequence name="Damage"/>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-fault-tree name="Systems">
    <define-gate name="NoFeed">
      <or><basic-event name="Power"/><and><basic-event name="PumpA"/><basic-event name="PumpB"/></and></or>
    </define-gate>
    <define-gate name="NoBleed"><or><basic-event name="Power"/><basic-event name="Valve"/></or></define-gate>
  </define-fault-tree>
  <define-CCF-group name="Pumps" model="beta-factor">
    <members><basic-event name="PumpA"/><basic-event name="PumpB"/></members>
    <distribution><float value="0.02"/></distribution>
    <factor><float value="0.1"/></factor>
  </define-CCF-group>
  <model-data>
    <define-basic-event name="Power"><float value="0.001"/></define-basic-event>
    <define-basic-event name="Valve"><float value="0.01"/></define-basic-event>
  </model-data>
</opsa-mef>
