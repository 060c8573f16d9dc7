Attribute VB_Name = "SatxlBridge"
' Part of satxl. `satxl upgrade` replaces this module: keep your own code in another.
' Carries a cell's arguments to Python in one round trip, and turns the answer into cell values.
Option Explicit
Option Private Module

Private Const BRIDGE_MODULE As String = "satxl.hosts.excel.bridge"
' Python cannot return an error value, so it sends this character and then the error's number.
Private Const ERROR_MARK As Long = 27
' Between a function's name and the formula that calls it.
Private Const FORMULA_MARK As Long = 31

' The body of every sheet function. `repeated` holds the elements of a ParamArray.
' `perCent` has a % at the place of each argument in per cent, and `hasTimes` marks a function of dates.
Public Function SatxlCall(ByVal functionName As String, ByVal given As Variant, _
        Optional ByVal repeated As Variant, Optional ByVal perCent As String = "", _
        Optional ByVal hasTimes As Boolean = False) As Variant
    Dim request() As Variant, answer As Variant
    ReDim request(0 To 0)
    request(0) = functionName
    If perCent <> "" Then request(0) = functionName & FormulaWithPercentSign()
    If HasSlip(given, perCent, hasTimes) Then
        SatxlCall = CVErr(xlErrNum)
    ElseIf Not AppendValues(request, given) Then
        SatxlCall = CVErr(xlErrValue)
    ElseIf Not AppendValues(request, repeated) Then
        SatxlCall = CVErr(xlErrValue)
    ElseIf Answered(request, answer) Then
        SatxlCall = WithErrorValues(answer)
    ElseIf Answered(request, answer) Then
        ' Python had stopped since the last call, and has been started again.
        SatxlCall = WithErrorValues(answer)
    Else
        SatxlCall = CVErr(xlErrNA)
    End If
End Function

' Each would give a plausible wrong number: 0.1% is stored as 0.001, and 1904's dates are four years out.
Private Function HasSlip(ByRef given As Variant, ByVal perCent As String, ByVal hasTimes As Boolean) As Boolean
    Dim place As Long
    If hasTimes Then HasSlip = CountsFrom1904()
    For place = 1 To Len(perCent)
        If Mid$(perCent, place, 1) = "%" And IsObject(given(place - 1)) Then
            If ShowsPercentage(given(place - 1)) Then HasSlip = True
        End If
    Next place
End Function

' A range of mixed formats has the format Null, and is left to Check this workbook.
Private Function ShowsPercentage(ByVal source As Object) As Boolean
    Dim pieces As Variant, place As Long, shown As String
    On Error GoTo unknown
    ' A % in quotation marks, or after a backslash or an underscore, is only a label.
    pieces = Split(source.NumberFormat, Chr$(34))
    For place = LBound(pieces) To UBound(pieces) Step 2
        shown = shown & Replace(Replace(pieces(place), "\%", ""), "_%", "")
    Next place
    If InStr(shown, "%") = 0 Then Exit Function
    ' A blank or a zero is the same in either reading.
    If IsArray(source.Value2) Then ShowsPercentage = True Else ShowsPercentage = (source.Value2 <> 0)
unknown:
End Function

' A macro's call has no cell.
Private Function FormulaWithPercentSign() As String
    On Error GoTo noCell
    If InStr(Application.ThisCell.Formula, "%") > 0 Then
        FormulaWithPercentSign = Chr$(FORMULA_MARK) & Application.ThisCell.Formula
    End If
noCell:
End Function

Private Function CountsFrom1904() As Boolean
    On Error GoTo noCell
    CountsFrom1904 = Application.ThisCell.Worksheet.Parent.Date1904
noCell:
End Function

' A range goes as its values, or Python would have to call back into Excel to read it.
' False for a union such as (A1:A3,C1:C3), whose Value2 would leave out all but the first area.
Private Function AppendValues(ByRef request() As Variant, ByRef items As Variant) As Boolean
    Dim place As Long, last As Long
    If IsArray(items) Then
        For place = LBound(items) To UBound(items)
            last = UBound(request) + 1
            ReDim Preserve request(0 To last)
            If IsObject(items(place)) Then
                If items(place).Areas.Count > 1 Then Exit Function
                request(last) = items(place).Value2
            ElseIf Not IsMissing(items(place)) Then
                request(last) = items(place)
            End If
        Next place
    End If
    AppendValues = True
End Function

Private Function Answered(ByRef request() As Variant, ByRef answer As Variant) As Boolean
    Dim server As Object
    Set server = SatxlServer()
    If server Is Nothing Then Exit Function
    On Error GoTo failed
    answer = server.CallUDF(BRIDGE_MODULE, "call", Array(request))
    Answered = True
    Exit Function
failed:
    SatxlDisconnect
End Function

Private Function WithErrorValues(ByRef answer As Variant) As Variant
    Dim down As Long, across As Long
    If Not IsArray(answer) Then
        answer = CellValue(answer)
    ElseIf SatxlHasRows(answer) Then
        For across = LBound(answer, 2) To UBound(answer, 2)
            For down = LBound(answer, 1) To UBound(answer, 1)
                answer(down, across) = CellValue(answer(down, across))
            Next down
        Next across
    Else
        For across = LBound(answer) To UBound(answer)
            answer(across) = CellValue(answer(across))
        Next across
    End If
    WithErrorValues = answer
End Function

Private Function CellValue(ByVal sent As Variant) As Variant
    CellValue = sent
    If VarType(sent) = vbString Then
        If Left$(sent, 1) = Chr$(ERROR_MARK) Then CellValue = CVErr(CLng(Mid$(sent, 2)))
    End If
End Function

' xlwings gives a single row as an array of one dimension, and several rows as one of two.
Public Function SatxlHasRows(ByRef items As Variant) As Boolean
    On Error GoTo oneRow
    SatxlHasRows = (UBound(items, 2) >= LBound(items, 2))
oneRow:
End Function
