Attribute VB_Name = "SatxlReport"
' Part of satxl. `satxl upgrade` replaces this module: keep your own code in another.
' The buttons "Export the report" and "Save a portable copy". Python works on a copy of the workbook.
Option Explicit
Option Private Module

' Python makes the pages, and Excel prints them.
Public Sub SatxlExportReport(ByVal book As Object)
    Dim pdfPath As String, copyPath As String, made As Variant, pagesBook As Object, wrote As String
    Dim failure As Long, reason As String
    pdfPath = ChosenFile(book, ".pdf", "PDF (*.pdf), *.pdf", "Export the report")
    If pdfPath = "" Then Exit Sub
    copyPath = SatxlAsk(Array("copy_path", book.Name))
    On Error GoTo failed
    book.SaveCopyAs copyPath
    ' The pages' workbook, where to print it, "pass" or "fail", and what to tell the user.
    made = SatxlFields(Array("report_pages", copyPath, book.Path))
    Set pagesBook = Application.Workbooks.Open(made(0))
    pagesBook.ExportAsFixedFormat xlTypePDF, made(1)
    wrote = SatxlAsk(Array("report_deliver", copyPath, pdfPath))
    On Error GoTo 0
    TidyUp pagesBook, copyPath
    SatxlTell wrote & vbLf & vbLf & made(3), made(2) = "pass"
    Exit Sub
failed:
    failure = Err.Number
    reason = Err.Description
    TidyUp pagesBook, copyPath
    Err.Raise failure, "satxl", reason
End Sub

Public Sub SatxlSavePortable(ByVal book As Object)
    Dim chosen As String, copyPath As String, made As Variant, failure As Long, reason As String
    chosen = ChosenFile(book, "-portable.xlsx", "Excel Workbook (*.xlsx), *.xlsx", "Save a portable copy")
    If chosen = "" Then Exit Sub
    copyPath = SatxlAsk(Array("copy_path", book.Name))
    On Error GoTo failed
    book.SaveCopyAs copyPath
    ' "pass" or "fail", and what to tell the user.
    made = SatxlFields(Array("portable", copyPath, chosen, book.FullName))
    On Error GoTo 0
    SatxlDiscard copyPath
    SatxlTell made(1), made(0) = "pass"
    Exit Sub
failed:
    failure = Err.Number
    reason = Err.Description
    TidyUp Nothing, copyPath
    Err.Raise failure, "satxl", reason
End Sub

' Empty if the user cancels. Excel's dialog does not ask before replacing.
Private Function ChosenFile(ByVal book As Object, ByVal ending As String, ByVal fileFilter As String, _
        ByVal heading As String) As String
    Dim chosen As String, isTaken As Boolean
    chosen = SatxlChosenFile(book, ending, fileFilter, heading, isTaken)
    If isTaken Then
        If MsgBox(chosen & " already exists. Replace it?", vbYesNo + vbExclamation + vbDefaultButton2, _
            "satxl") <> vbYes Then Exit Function
    End If
    ChosenFile = chosen
End Function

' Windows cannot delete the pages while Excel has them open.
Private Sub TidyUp(ByVal pagesBook As Object, ByVal copyPath As String)
    On Error Resume Next
    If Not pagesBook Is Nothing Then pagesBook.Close False
    SatxlDiscard copyPath
End Sub
