<?xml version="1.0"?>
<opsa-mef>
  <define-fault-tree name="cooling">
    <label>A made-up cooling system with two lines</label>
    <define-gate name="no_cooling">
      <or>
        <basic-event name="tank"/>
        <and><gate name="line_a_fails"/><gate name="line_b_fails"/></and>
        <gate name="no_start"/>
      </or>
    </define-gate>
    <define-gate name="line_a_fails">
      <or><basic-event name="pump_a"/><basic-event name="valve_a"/><gate name="no_mains"/></or>
    </define-gate>
    <define-gate name="line_b_fails">
      <or>
        <basic-event name="pump_b"/>
        <basic-event name="valve_b"/>
        <and><gate name="no_mains"/><basic-event name="battery"/></and>
      </or>
    </define-gate>
    <define-gate name="no_mains">
      <and><basic-event name="grid"/><basic-event name="diesel"/></and>
    </define-gate>
    <define-gate name="no_start">
      <and>
        <atleast min="2">
          <basic-event name="sensor_1"/>
          <basic-event name="sensor_2"/>
          <basic-event name="sensor_3"/>
        </atleast>
        <basic-event name="operator"/>
      </and>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="grid"><float value="0.05"/></define-basic-event>
    <define-basic-event name="diesel"><float value="0.03"/></define-basic-event>
    <define-basic-event name="battery"><float value="0.011"/></define-basic-event>
    <define-basic-event name="tank"><float value="2e-05"/></define-basic-event>
    <define-basic-event name="pump_a"><float value="0.02"/></define-basic-event>
    <define-basic-event name="pump_b"><float value="0.013"/></define-basic-event>
    <define-basic-event name="valve_a"><float value="0.004"/></define-basic-event>
    <define-basic-event name="valve_b"><float value="0.007"/></define-basic-event>
    <define-basic-event name="sensor_1"><float value="0.01"/></define-basic-event>
    <define-basic-event name="sensor_2"><float value="0.012"/></define-basic-event>
    <define-basic-event name="sensor_3"><float value="0.017"/></define-basic-event>
    <define-basic-event name="operator"><float value="0.1"/></define-basic-event>
  </model-data>
</opsa-mef>
