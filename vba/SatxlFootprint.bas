Attribute VB_Name = "SatxlFootprint"
' Part of satxl. `satxl upgrade` replaces this module: keep your own code in another.
' The menu "Import a footprint". The contours go into a new workbook, so the user's own is not changed.
Option Explicit
Option Private Module

Private Const FOOTPRINT_FILES As String = _
    "Footprints (*.gxt; *.kml; *.kmz; *.geojson; *.json), *.gxt;*.kml;*.kmz;*.geojson;*.json,All Files (*.*), *.*"

' "eirp" or "gt", the file, and the user's answers about it.
Private mKind As String
Private mSource As String
Private mLevelProperty As String
Private mBeam As String
Private mLevels As String
Private mPeak As String

Public Sub SatxlImportFootprint(ByVal kind As String)
    Dim book As Object, chosen As Variant
    Set book = ActiveWorkbook
    chosen = Application.GetOpenFilename(FOOTPRINT_FILES, 1, "Import a footprint")
    If VarType(chosen) <> vbString Then Exit Sub
    mKind = kind
    mSource = chosen
    If Not AllAnswered() Then Exit Sub
    If SatxlAsk(Array("takes_footprints", TemplateOf(book))) = "yes" Then
        OpenRebuilt book
    Else
        OpenTable
    End If
End Sub

' Python gives the subject and the text of each question that the file leaves open. False if the user cancels.
Private Function AllAnswered() As Boolean
    Dim question As Variant, reply As String
    mLevelProperty = ""
    mBeam = ""
    mLevels = ""
    mPeak = ""
    Do
        question = SatxlFields(Array("footprint_question", mKind, mSource, mLevelProperty, mBeam, mLevels, mPeak))
        If question(0) = "none" Then Exit Do
        reply = ReplyTo(CStr(question(0)), CStr(question(1)))
        If reply = "" Then Exit Function
        Select Case question(0)
        Case "property"
            mLevelProperty = reply
        Case "beam"
            mBeam = reply
        Case "stated", "levels"
            mLevels = reply
        Case "peak"
            mPeak = reply
        End Select
    Loop
    AllAnswered = True
End Function

' Empty for Cancel.
Private Function ReplyTo(ByVal subject As String, ByVal wording As String) As String
    Dim pressed As Long
    Select Case subject
    Case "stated"
        If MsgBox(wording, vbOKCancel + vbQuestion, "satxl") = vbOK Then ReplyTo = "absolute"
    Case "levels"
        ' Cancel is the default, so that Enter alone decides nothing.
        pressed = MsgBox(wording, vbYesNoCancel + vbQuestion + vbDefaultButton3, "satxl")
        If pressed = vbYes Then ReplyTo = "absolute"
        If pressed = vbNo Then ReplyTo = "relative"
    Case Else
        ReplyTo = Trim$(InputBox(wording, "satxl"))
    End Select
End Function

' Empty where no workbook is open, or it comes from no template.
Private Function TemplateOf(ByVal book As Object) As String
    On Error Resume Next
    TemplateOf = book.Names("about_template").RefersToRange.Value
End Function

Private Sub OpenRebuilt(ByVal book As Object)
    Dim newPath As String, copyPath As String, made As Variant, failure As Long, reason As String
    newPath = ChosenWorkbook(book)
    If newPath = "" Then Exit Sub
    copyPath = SatxlAsk(Array("copy_path", book.Name))
    On Error GoTo failed
    book.SaveCopyAs copyPath
    made = SatxlFields(Array("footprint_into", copyPath, book.Path, newPath, _
        mKind, mSource, mLevelProperty, mBeam, mLevels, mPeak))
    On Error GoTo 0
    SatxlDiscard copyPath
    ' First, so that the user knows of the file even if Excel will not open it.
    SatxlTell CStr(made(1)), made(0) = "pass"
    Application.Workbooks.Open newPath
    Exit Sub
failed:
    failure = Err.Number
    reason = Err.Description
    SatxlDiscard copyPath
    Err.Raise failure, "satxl", reason
End Sub

' A name that no file has, of the same kind as the workbook's own. Empty if the user cancels.
Private Function ChosenWorkbook(ByVal book As Object) As String
    Dim suffix As String, newPath As String, isTaken As Boolean
    suffix = ".xlsx"
    If LCase$(Right$(book.Name, 5)) = ".xlsm" Then suffix = ".xlsm"
    Do
        newPath = SatxlChosenFile(book, "-" & mKind & suffix, "Excel Workbook (*" & suffix & "), *" & suffix, _
            "Name the new workbook", isTaken)
        If Not isTaken Then Exit Do
        MsgBox newPath & " already exists. Choose another name.", vbExclamation, "satxl"
    Loop
    ChosenWorkbook = newPath
End Function

' Add takes the file as a template, so the new workbook does not need it afterwards.
Private Sub OpenTable()
    Dim tablePath As String, advice As String, failure As Long, reason As String
    tablePath = SatxlAsk(Array("copy_path", "Footprint.xlsx"))
    On Error GoTo failed
    advice = SatxlAsk(Array("footprint_table", tablePath, mKind, mSource, mLevelProperty, mBeam, mLevels, mPeak))
    Application.Workbooks.Add tablePath
    On Error GoTo 0
    SatxlDiscard tablePath
    SatxlTell advice, True
    Exit Sub
failed:
    failure = Err.Number
    reason = Err.Description
    SatxlDiscard tablePath
    Err.Raise failure, "satxl", reason
End Sub
