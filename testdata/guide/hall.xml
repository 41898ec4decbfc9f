<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented plant with invented figures, for the guide. -->
<opsa-mef>
  <label>Emergency cooling of a computer hall</label>
  <define-fault-tree name="Hall">
    <define-gate name="NoCooling">
      <label>The hall loses cooling</label>
      <or>
        <gate name="Water"/>
        <gate name="Sink"/>
        <gate name="Air"/>
        <gate name="Start"/>
        <basic-event name="HEADER"/>
      </or>
    </define-gate>
    <define-gate name="Diesel-A">
      <label>No power from diesel A</label>
      <or>
        <basic-event name="DG-A-S"/>
        <basic-event name="DG-A-R"/>
        <basic-event name="FP-A-R"/>
        <basic-event name="CB-A-C"/>
        <basic-event name="BT-A-F"/>
      </or>
    </define-gate>
    <define-gate name="Feed-A">
      <label>No grid power at bus A</label>
      <or>
        <basic-event name="GRID"/>
        <basic-event name="TR-A-F"/>
      </or>
    </define-gate>
    <define-gate name="Sources-A">
      <label>Both sources of bus A are lost</label>
      <and>
        <gate name="Feed-A"/>
        <gate name="Diesel-A"/>
      </and>
    </define-gate>
    <define-gate name="Power-A">
      <label>Bus A is dead</label>
      <or>
        <gate name="Sources-A"/>
        <basic-event name="BS-A-F"/>
      </or>
    </define-gate>
    <define-gate name="Sink-A">
      <label>Tower loop A rejects no heat</label>
      <or>
        <gate name="Power-A"/>
        <basic-event name="TP-A-S"/>
        <basic-event name="TP-A-R"/>
        <basic-event name="FN-A-R"/>
        <basic-event name="ST-A-B"/>
      </or>
    </define-gate>
    <define-gate name="Diesel-B">
      <label>No power from diesel B</label>
      <or>
        <basic-event name="DG-B-S"/>
        <basic-event name="DG-B-R"/>
        <basic-event name="FP-B-R"/>
        <basic-event name="CB-B-C"/>
        <basic-event name="BT-B-F"/>
      </or>
    </define-gate>
    <define-gate name="Feed-B">
      <label>No grid power at bus B</label>
      <or>
        <basic-event name="GRID"/>
        <basic-event name="TR-B-F"/>
      </or>
    </define-gate>
    <define-gate name="Sources-B">
      <label>Both sources of bus B are lost</label>
      <and>
        <gate name="Feed-B"/>
        <gate name="Diesel-B"/>
      </and>
    </define-gate>
    <define-gate name="Power-B">
      <label>Bus B is dead</label>
      <or>
        <gate name="Sources-B"/>
        <basic-event name="BS-B-F"/>
      </or>
    </define-gate>
    <define-gate name="Sink-B">
      <label>Tower loop B rejects no heat</label>
      <or>
        <gate name="Power-B"/>
        <basic-event name="TP-B-S"/>
        <basic-event name="TP-B-R"/>
        <basic-event name="FN-B-R"/>
        <basic-event name="ST-B-B"/>
      </or>
    </define-gate>
    <define-gate name="Buses">
      <label>Both buses are dead</label>
      <and>
        <gate name="Power-A"/>
        <gate name="Power-B"/>
      </and>
    </define-gate>
    <define-gate name="Power-C">
      <label>Neither bus can feed train C</label>
      <or>
        <gate name="Buses"/>
        <basic-event name="ATS"/>
      </or>
    </define-gate>
    <define-gate name="Train-A">
      <label>Train A delivers no chilled water</label>
      <or>
        <gate name="Power-A"/>
        <basic-event name="CH-A-S"/>
        <basic-event name="CH-A-R"/>
        <basic-event name="WP-A-S"/>
        <basic-event name="WP-A-R"/>
        <basic-event name="MV-A-O"/>
        <basic-event name="CV-A-O"/>
        <basic-event name="HX-A-B"/>
      </or>
    </define-gate>
    <define-gate name="Channel-A">
      <label>Channel A gives no start signal</label>
      <or>
        <basic-event name="TS-A-F"/>
        <basic-event name="RL-A-F"/>
      </or>
    </define-gate>
    <define-gate name="Train-B">
      <label>Train B delivers no chilled water</label>
      <or>
        <gate name="Power-B"/>
        <basic-event name="CH-B-S"/>
        <basic-event name="CH-B-R"/>
        <basic-event name="WP-B-S"/>
        <basic-event name="WP-B-R"/>
        <basic-event name="MV-B-O"/>
        <basic-event name="CV-B-O"/>
        <basic-event name="HX-B-B"/>
      </or>
    </define-gate>
    <define-gate name="Channel-B">
      <label>Channel B gives no start signal</label>
      <or>
        <basic-event name="TS-B-F"/>
        <basic-event name="RL-B-F"/>
      </or>
    </define-gate>
    <define-gate name="Train-C">
      <label>Train C delivers no chilled water</label>
      <or>
        <gate name="Power-C"/>
        <basic-event name="CH-C-S"/>
        <basic-event name="CH-C-R"/>
        <basic-event name="WP-C-S"/>
        <basic-event name="WP-C-R"/>
        <basic-event name="MV-C-O"/>
        <basic-event name="CV-C-O"/>
        <basic-event name="HX-C-B"/>
      </or>
    </define-gate>
    <define-gate name="Channel-C">
      <label>Channel C gives no start signal</label>
      <or>
        <basic-event name="TS-C-F"/>
        <basic-event name="RL-C-F"/>
      </or>
    </define-gate>
    <define-gate name="Air-A">
      <label>Air handler A moves no cold air</label>
      <or>
        <basic-event name="BL-A-R"/>
        <basic-event name="DM-A-O"/>
        <basic-event name="FL-A-B"/>
      </or>
    </define-gate>
    <define-gate name="Air-B">
      <label>Air handler B moves no cold air</label>
      <or>
        <basic-event name="BL-B-R"/>
        <basic-event name="DM-B-O"/>
        <basic-event name="FL-B-B"/>
      </or>
    </define-gate>
    <define-gate name="Air-C">
      <label>Air handler C moves no cold air</label>
      <or>
        <basic-event name="BL-C-R"/>
        <basic-event name="DM-C-O"/>
        <basic-event name="FL-C-B"/>
      </or>
    </define-gate>
    <define-gate name="Air-D">
      <label>Air handler D moves no cold air</label>
      <or>
        <basic-event name="BL-D-R"/>
        <basic-event name="DM-D-O"/>
        <basic-event name="FL-D-B"/>
      </or>
    </define-gate>
    <define-gate name="Water">
      <label>No chilled water</label>
      <and>
        <gate name="Train-A"/>
        <gate name="Train-B"/>
        <gate name="Train-C"/>
      </and>
    </define-gate>
    <define-gate name="Sink">
      <label>No heat is rejected</label>
      <and>
        <gate name="Sink-A"/>
        <gate name="Sink-B"/>
      </and>
    </define-gate>
    <define-gate name="Air">
      <label>Three of four air handlers are lost</label>
      <atleast min="3">
        <gate name="Air-A"/>
        <gate name="Air-B"/>
        <gate name="Air-C"/>
        <gate name="Air-D"/>
      </atleast>
    </define-gate>
    <define-gate name="Signal">
      <label>No automatic start</label>
      <atleast min="2">
        <gate name="Channel-A"/>
        <gate name="Channel-B"/>
        <gate name="Channel-C"/>
      </atleast>
    </define-gate>
    <define-gate name="Start">
      <label>Cooling is not started</label>
      <and>
        <gate name="Signal"/>
        <basic-event name="OPERATOR"/>
      </and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="DG-A-S"><label>Diesel A fails to start</label><float value="0.01"/></define-basic-event>
    <define-basic-event name="DG-A-R"><label>Diesel A fails to run</label><float value="0.02"/></define-basic-event>
    <define-basic-event name="FP-A-R"><label>Fuel pump A fails to run</label><float value="0.002"/></define-basic-event>
    <define-basic-event name="CB-A-C"><label>Breaker A fails to close</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="BT-A-F"><label>Battery A is flat</label><float value="4e-4"/></define-basic-event>
    <define-basic-event name="TR-A-F"><label>Transformer A trips</label><float value="5e-4"/></define-basic-event>
    <define-basic-event name="BS-A-F"><label>Busbar A has a short circuit</label><float value="2e-5"/></define-basic-event>
    <define-basic-event name="TP-A-S"><label>Tower pump A fails to start</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="TP-A-R"><label>Tower pump A fails to run</label><float value="6e-4"/></define-basic-event>
    <define-basic-event name="FN-A-R"><label>Tower fan A fails to run</label><float value="8e-4"/></define-basic-event>
    <define-basic-event name="ST-A-B"><label>Strainer A is blocked</label><float value="3e-4"/></define-basic-event>
    <define-basic-event name="DG-B-S"><label>Diesel B fails to start</label><float value="0.01"/></define-basic-event>
    <define-basic-event name="DG-B-R"><label>Diesel B fails to run</label><float value="0.02"/></define-basic-event>
    <define-basic-event name="FP-B-R"><label>Fuel pump B fails to run</label><float value="0.002"/></define-basic-event>
    <define-basic-event name="CB-B-C"><label>Breaker B fails to close</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="BT-B-F"><label>Battery B is flat</label><float value="4e-4"/></define-basic-event>
    <define-basic-event name="TR-B-F"><label>Transformer B trips</label><float value="5e-4"/></define-basic-event>
    <define-basic-event name="BS-B-F"><label>Busbar B has a short circuit</label><float value="2e-5"/></define-basic-event>
    <define-basic-event name="TP-B-S"><label>Tower pump B fails to start</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="TP-B-R"><label>Tower pump B fails to run</label><float value="6e-4"/></define-basic-event>
    <define-basic-event name="FN-B-R"><label>Tower fan B fails to run</label><float value="8e-4"/></define-basic-event>
    <define-basic-event name="ST-B-B"><label>Strainer B is blocked</label><float value="3e-4"/></define-basic-event>
    <define-basic-event name="GRID"><label>The grid is lost</label><float value="0.01"/></define-basic-event>
    <define-basic-event name="ATS"><label>The transfer switch sticks</label><float value="0.002"/></define-basic-event>
    <define-basic-event name="CH-A-S"><label>Chiller A fails to start</label><float value="0.006"/></define-basic-event>
    <define-basic-event name="CH-A-R"><label>Chiller A fails to run</label><float value="0.004"/></define-basic-event>
    <define-basic-event name="WP-A-S"><label>Water pump A fails to start</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="WP-A-R"><label>Water pump A fails to run</label><float value="6e-4"/></define-basic-event>
    <define-basic-event name="MV-A-O"><label>Motor valve A fails to open</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="CV-A-O"><label>Check valve A fails to open</label><float value="1e-4"/></define-basic-event>
    <define-basic-event name="HX-A-B"><label>Exchanger A is fouled</label><float value="2e-4"/></define-basic-event>
    <define-basic-event name="TS-A-F"><label>Sensor A reads low</label><float value="0.002"/></define-basic-event>
    <define-basic-event name="RL-A-F"><label>Relay A sticks</label><float value="3e-4"/></define-basic-event>
    <define-basic-event name="CH-B-S"><label>Chiller B fails to start</label><float value="0.006"/></define-basic-event>
    <define-basic-event name="CH-B-R"><label>Chiller B fails to run</label><float value="0.004"/></define-basic-event>
    <define-basic-event name="WP-B-S"><label>Water pump B fails to start</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="WP-B-R"><label>Water pump B fails to run</label><float value="6e-4"/></define-basic-event>
    <define-basic-event name="MV-B-O"><label>Motor valve B fails to open</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="CV-B-O"><label>Check valve B fails to open</label><float value="1e-4"/></define-basic-event>
    <define-basic-event name="HX-B-B"><label>Exchanger B is fouled</label><float value="2e-4"/></define-basic-event>
    <define-basic-event name="TS-B-F"><label>Sensor B reads low</label><float value="0.002"/></define-basic-event>
    <define-basic-event name="RL-B-F"><label>Relay B sticks</label><float value="3e-4"/></define-basic-event>
    <define-basic-event name="CH-C-S"><label>Chiller C fails to start</label><float value="0.006"/></define-basic-event>
    <define-basic-event name="CH-C-R"><label>Chiller C fails to run</label><float value="0.004"/></define-basic-event>
    <define-basic-event name="WP-C-S"><label>Water pump C fails to start</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="WP-C-R"><label>Water pump C fails to run</label><float value="6e-4"/></define-basic-event>
    <define-basic-event name="MV-C-O"><label>Motor valve C fails to open</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="CV-C-O"><label>Check valve C fails to open</label><float value="1e-4"/></define-basic-event>
    <define-basic-event name="HX-C-B"><label>Exchanger C is fouled</label><float value="2e-4"/></define-basic-event>
    <define-basic-event name="TS-C-F"><label>Sensor C reads low</label><float value="0.002"/></define-basic-event>
    <define-basic-event name="RL-C-F"><label>Relay C sticks</label><float value="3e-4"/></define-basic-event>
    <define-basic-event name="BL-A-R"><label>Blower A fails to run</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="DM-A-O"><label>Damper A fails to open</label><float value="4e-4"/></define-basic-event>
    <define-basic-event name="FL-A-B"><label>Filter A is clogged</label><float value="1e-4"/></define-basic-event>
    <define-basic-event name="BL-B-R"><label>Blower B fails to run</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="DM-B-O"><label>Damper B fails to open</label><float value="4e-4"/></define-basic-event>
    <define-basic-event name="FL-B-B"><label>Filter B is clogged</label><float value="1e-4"/></define-basic-event>
    <define-basic-event name="BL-C-R"><label>Blower C fails to run</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="DM-C-O"><label>Damper C fails to open</label><float value="4e-4"/></define-basic-event>
    <define-basic-event name="FL-C-B"><label>Filter C is clogged</label><float value="1e-4"/></define-basic-event>
    <define-basic-event name="BL-D-R"><label>Blower D fails to run</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="DM-D-O"><label>Damper D fails to open</label><float value="4e-4"/></define-basic-event>
    <define-basic-event name="FL-D-B"><label>Filter D is clogged</label><float value="1e-4"/></define-basic-event>
    <define-basic-event name="OPERATOR"><label>The operator does not start cooling</label><float value="0.05"/></define-basic-event>
    <define-basic-event name="HEADER"><label>The common header bursts</label><float value="5e-6"/></define-basic-event>
  </model-data>
</opsa-mef>
