Attribute VB_Name = "SatxlRibbon"
' Part of satxl. `satxl upgrade` replaces this module: keep your own code in another.
' The buttons of the satxl tab. Their reports open as new workbooks, so the user's own is not changed.
Option Explicit
Option Private Module

' Evaluate takes 255 characters at most. A defined name takes a whole formula.
Private Const LONGEST_EVALUATED As Long = 250
Private Const PASSING_NAME As String = "satxl_explained_argument"

' Every button comes here. Its tag is the action, and for a menu the choice after a colon.
Public Sub SatxlButtonPressed(ByVal pressed As Object)
    Dim words As Variant
    On Error GoTo failed
    SatxlAllowRetry
    SatxlDisconnect ' asking the DLL again restarts a Python that has stopped
    words = Split(pressed.Tag, ":")
    Select Case words(0)
    Case "new"
        NewFromTemplate CStr(words(1))
    Case "check"
        CheckBook OpenBook()
    Case "report"
        SatxlExportReport OpenBook()
    Case "portable"
        SatxlSavePortable OpenBook()
    Case "footprint"
        SatxlImportFootprint CStr(words(1))
    Case "explain"
        ExplainCell
    Case "repair"
        RepairBook OpenBook()
    Case "help"
        SatxlShowText "Help", SatxlAsk(Array("help", ActiveFormula()))
    End Select
    Exit Sub
failed:
    If Err.Number <> SATXL_ALREADY_REPORTED Then SatxlTell Err.Description, False
End Sub

Private Sub NewFromTemplate(ByVal templateName As String)
    Dim chosen As Variant
    chosen = Application.GetSaveAsFilename(templateName & ".xlsx", "Excel Workbook (*.xlsx), *.xlsx")
    If VarType(chosen) <> vbString Then Exit Sub
    Application.Workbooks.Open SatxlAsk(Array("new", templateName, chosen))
End Sub

' A copy is checked, so that unsaved changes count and the workbook itself is not saved.
Private Sub CheckBook(ByVal book As Object)
    Dim copyPath As String
    copyPath = SatxlAsk(Array("copy_path", book.Name))
    book.SaveCopyAs copyPath
    SatxlShowText "Check", SatxlAsk(Array("check", copyPath))
End Sub

Private Sub ExplainCell()
    Dim records As Variant, workings() As Variant, place As Long, report As Object, nextRow As Long
    records = Split(SatxlAsk(RequestForCalls(ActiveFormula())), Chr$(SATXL_RECORD_MARK))
    ReDim workings(0 To UBound(records))
    For place = 0 To UBound(records)
        workings(place) = WorkingOf(Split(records(place), Chr$(SATXL_FIELD_MARK)), ActiveCell.Worksheet)
    Next place
    Set report = SatxlNewReport("Working")
    nextRow = 1
    For place = 0 To UBound(records)
        nextRow = WriteTable(report, nextRow, workings(place)) + 1
    Next place
    report.Columns("A:D").AutoFit
    report.Parent.Saved = True
End Sub

' A template's cell may read its call from the Calls sheet, where one array formula makes it for many rows.
' Each such formula follows the cell's own, with the row's place in it. A space there is a call not made.
Private Function RequestForCalls(ByVal formulaText As String) As Variant
    Dim request() As Variant, reference As Variant, source As Object, last As Long
    ReDim request(0 To 1)
    request(0) = "calls"
    request(1) = formulaText
    For Each reference In Split(SatxlAsk(Array("gathered", formulaText)), Chr$(SATXL_RECORD_MARK))
        Set source = ActiveCell.Worksheet.Parent.Worksheets("Calls").Range(CStr(reference))
        If Not IsSpace(source.Value) Then
            last = UBound(request) + 2
            ReDim Preserve request(0 To last)
            request(last - 1) = source.Formula
            request(last) = "1"
            If source.HasArray Then request(last) = CStr(source.Row - source.CurrentArray.Row + 1)
        End If
    Next reference
    RequestForCalls = request
End Function

Private Function IsSpace(ByVal cellValue As Variant) As Boolean
    If VarType(cellValue) = vbString Then IsSpace = (cellValue = " ")
End Function

' `pieces` is a function's name, then the text of each argument, which Excel evaluates.
Private Function WorkingOf(ByVal pieces As Variant, ByVal page As Object) As Variant
    Dim given() As Variant, place As Long
    ReDim given(0 To UBound(pieces))
    given(0) = pieces(0)
    For place = 1 To UBound(pieces)
        If Len(pieces(place)) > LONGEST_EVALUATED Then
            If Not KeptThroughName(given, place, CStr(pieces(place)), page) Then
                WorkingOf = pieces(0) & " cannot be explained: its argument " & place & " is too long for " & _
                    "Excel to evaluate apart. Put that argument in a cell of its own."
                Exit Function
            End If
        ElseIf pieces(place) <> "" Then
            Keep given, place, page.Evaluate(CStr(pieces(place)))
        End If
    Next place
    WorkingOf = SatxlCall("SATXL_EXPLAIN", given)
End Function

' The name is gone again afterwards, and the workbook does not look modified.
Private Function KeptThroughName(ByRef given() As Variant, ByVal place As Long, ByVal argumentText As String, _
        ByVal page As Object) As Boolean
    Dim book As Object, passing As Object, wasSaved As Boolean
    Set book = page.Parent
    wasSaved = book.Saved
    On Error Resume Next
    Set passing = book.Names.Add(PASSING_NAME, "=" & argumentText, False)
    If Not passing Is Nothing Then
        Err.Clear
        Keep given, place, page.Evaluate(PASSING_NAME)
        KeptThroughName = (Err.Number = 0)
        passing.Delete
    End If
    If wasSaved Then book.Saved = True
End Function

' A plain assignment would take a range's Value, which rounds currency and makes dates of numbers.
Private Sub Keep(ByRef given() As Variant, ByVal place As Long, ByVal evaluated As Variant)
    If IsObject(evaluated) Then
        Set given(place) = evaluated
    Else
        given(place) = evaluated
    End If
End Sub

Private Sub RepairBook(ByVal book As Object)
    Dim outcome As String, relinked As Long, entered As Long, refusals As Long, page As Object
    SatxlRepairBook book, relinked, entered, refusals
    outcome = "Links to the add-in mended: " & relinked & vbLf & "Formulas entered again: " & entered
    If refusals > 0 Then outcome = outcome & vbLf & "Formulas that Excel would not take again: " & refusals
    For Each page In book.Worksheets
        If page.ProtectContents Then outcome = outcome & vbLf & "Left alone, as it is protected: " & page.Name
    Next page
    MsgBox outcome, vbInformation, "satxl"
End Sub

Private Function OpenBook() As Object
    If ActiveWorkbook Is Nothing Then Err.Raise SATXL_REFUSED, "satxl", "Open a workbook first."
    Set OpenBook = ActiveWorkbook
End Function

' Empty where no workbook is open, or a chart sheet is in front.
Private Function ActiveFormula() As String
    On Error Resume Next
    ActiveFormula = ActiveCell.Formula
End Function

' Gives the first row below the table.
Private Function WriteTable(ByVal report As Object, ByVal firstRow As Long, ByVal grid As Variant) As Long
    Dim down As Long, across As Long
    If Not SatxlHasRows(grid) Then
        SatxlWriteCell report.Cells(firstRow, 1), grid
        WriteTable = firstRow + 1
        Exit Function
    End If
    For down = 0 To UBound(grid, 1)
        For across = 0 To UBound(grid, 2)
            SatxlWriteCell report.Cells(firstRow + down, 1 + across), grid(down, across)
        Next across
    Next down
    report.Rows(firstRow).Font.Bold = True
    WriteTable = firstRow + UBound(grid, 1) + 1
End Function
