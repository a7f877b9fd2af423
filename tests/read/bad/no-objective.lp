Subject To
 x <= 1
End
