<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="Cooling">
    <define-gate name="top"><or><gate name="pumps"/><basic-event name="valve"/></or></define-gate>
    <define-gate name="pumps"><and><basic-event name="pump-1"/><basic-event name="pump-2"/></and></define-gate>
    <define-basic-event name="pump-1"><float value="0.1"/></define-basic-event>
    <define-basic-event name="pump-2"><float value="0.2"/></define-basic-event>
    <define-basic-event name="valve"><float value="0.01"/></define-basic-event>
  </define-fault-tree>
</opsa-mef>
