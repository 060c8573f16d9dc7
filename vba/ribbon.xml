<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="satxlTab" label="satxl">
        <group id="satxlBudget" label="Link budget">
          <menu id="satxlNew" label="New from template" size="large" imageMso="FileNew"
                supertip="Start a workbook from one of the satxl templates."/>
          <menu id="satxlFootprint" label="Import a footprint" size="large" imageMso="FileOpen"
                supertip="Read a beam's contours from a GXT, KML, KMZ or GeoJSON file into a new workbook.">
            <button id="satxlFootprintEirp" tag="footprint:eirp" label="EIRP" onAction="SatxlButtonPressed"/>
            <button id="satxlFootprintGt" tag="footprint:gt" label="G/T" onAction="SatxlButtonPressed"/>
          </menu>
          <button id="satxlCheck" tag="check" label="Check this workbook" size="large" imageMso="ErrorChecking"
                  onAction="SatxlButtonPressed"
                  supertip="Recalculate a copy, and list its errors and cautions with their reasons."/>
          <button id="satxlExplain" tag="explain" label="Explain this cell" size="large" imageMso="FormulaEvaluate"
                  onAction="SatxlButtonPressed"
                  supertip="Show the inputs, map values and steps of each satxl function in the active cell, or why it gives an error."/>
          <button id="satxlReport" tag="report" label="Export the report" size="large" imageMso="FileSaveAsPdfOrXps"
                  onAction="SatxlButtonPressed"
                  supertip="Check a copy of this workbook, and write the customer's pages as a PDF."/>
          <button id="satxlPortable" tag="portable" label="Save a portable copy" size="large" imageMso="FileSaveAs"
                  onAction="SatxlButtonPressed"
                  supertip="Write a copy that stays live without the add-in, in Excel 365 or 2024 on Windows, Mac or the web."/>
        </group>
        <group id="satxlSupport" label="Support">
          <button id="satxlRepair" tag="repair" label="Repair formulas" size="large" imageMso="Refresh"
                  onAction="SatxlButtonPressed"
                  supertip="Bind the formulas to this add-in, where they show #NAME? or the path of another installation."/>
          <button id="satxlHelp" tag="help" label="Help" size="large" imageMso="Help"
                  onAction="SatxlButtonPressed"
                  supertip="Describe the satxl functions in the active cell, and list all the others."/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
