Attribute VB_Name = "SatxlAsking"
' Part of satxl. `satxl upgrade` replaces this module: keep your own code in another.
' What the buttons share: asking Python, asking the user for a file's name, and showing the outcome.
Option Explicit
Option Private Module

Private Const RIBBON_MODULE As String = "satxl.hosts.excel.ribbon"
' Python answers with text. These characters mark a refusal, and part its records and their fields.
Private Const REFUSAL_MARK As Long = 27
Public Const SATXL_RECORD_MARK As Long = 30
Public Const SATXL_FIELD_MARK As Long = 31
Public Const SATXL_REFUSED As Long = 1001
Public Const SATXL_ALREADY_REPORTED As Long = 1002
' A message box shows about 1,024 characters, and drops the rest.
Private Const LONGEST_MESSAGE As Long = 900

Public Function SatxlAsk(ByVal request As Variant) As String
    Dim server As Object, answer As String
    Set server = SatxlServer()
    If server Is Nothing Then Err.Raise SATXL_ALREADY_REPORTED
    answer = server.CallUDF(RIBBON_MODULE, "ask", Array(request))
    If Left$(answer, 1) = Chr$(REFUSAL_MARK) Then Err.Raise SATXL_REFUSED, "satxl", Mid$(answer, 2)
    SatxlAsk = answer
End Function

Public Function SatxlFields(ByVal request As Variant) As Variant
    SatxlFields = Split(SatxlAsk(request), Chr$(SATXL_FIELD_MARK))
End Function

' Never an error, which would hide the one that led here.
Public Sub SatxlDiscard(ByVal copyPath As String)
    On Error Resume Next
    SatxlAsk Array("discard", copyPath)
End Sub

' Suggests the workbook's own name with another ending. Empty if the user cancels.
Public Function SatxlChosenFile(ByVal book As Object, ByVal ending As String, ByVal fileFilter As String, _
        ByVal heading As String, ByRef isTaken As Boolean) As String
    Dim suggested As String, chosen As Variant, found As Variant
    isTaken = False
    suggested = SatxlAsk(Array("suggested_file", book.Path, book.Name, ending))
    chosen = Application.GetSaveAsFilename(suggested, fileFilter, 1, heading)
    If VarType(chosen) <> vbString Then Exit Function
    found = SatxlFields(Array("chosen_file", chosen, suggested))
    isTaken = (found(1) = "taken")
    SatxlChosenFile = found(0)
End Function

Public Sub SatxlTell(ByVal content As String, ByVal isWell As Boolean)
    Dim icon As Long
    icon = vbExclamation
    If isWell Then icon = vbInformation
    If Len(content) > LONGEST_MESSAGE Then
        SatxlShowText "Message", content
        content = Left$(content, LONGEST_MESSAGE) & " ..." & vbLf & vbLf & _
            "There is more. The whole message is in " & ActiveWorkbook.Name & "."
    End If
    MsgBox content, icon, "satxl"
End Sub

Public Function SatxlNewReport(ByVal heading As String) As Object
    Dim page As Object
    Set page = Application.Workbooks.Add(xlWBATWorksheet).Worksheets(1)
    page.Name = heading
    Set SatxlNewReport = page
End Function

Public Sub SatxlShowText(ByVal heading As String, ByVal content As String)
    Dim report As Object, textLines As Variant, place As Long
    Set report = SatxlNewReport(heading)
    report.Columns(1).Font.Name = "Consolas"
    textLines = Split(content, vbLf)
    For place = 0 To UBound(textLines)
        SatxlWriteCell report.Cells(place + 1, 1), textLines(place)
    Next place
    report.Parent.Saved = True
End Sub

' Text stays text, even where it begins with = or looks like a number.
Public Sub SatxlWriteCell(ByVal cell As Object, ByVal content As Variant)
    If VarType(content) <> vbString Then
        cell.Value2 = content
    ElseIf content <> "" Then
        cell.Value2 = "'" & content
    End If
End Sub
