begin_version
3
end_version
begin_metric
0
end_metric
4
begin_variable
var0
-1
3
Atom in(hall)
Atom in(study)
Atom in(cellar)
end_variable
begin_variable
var1
-1
4
Atom key(hall)
Atom key(study)
Atom key(cellar)
<none of those>
end_variable
begin_variable
var2
-1
2
Atom holding()
NegatedAtom holding()
end_variable
begin_variable
var3
-1
2
Atom locked()
NegatedAtom locked()
end_variable
1
begin_mutex_group
4
1 0
1 1
1 2
2 0
end_mutex_group
begin_state
0
1
1
0
end_state
begin_goal
2
1 2
3 0
end_goal
11
begin_operator
walk hall study
0
1
0 0 0 1
1
end_operator
begin_operator
descend
1
3 1
1
0 0 0 2
1
end_operator
begin_operator
return
0
1
0 0 -1 0
1
end_operator
begin_operator
unlock
2
0 0
2 0
1
0 3 -1 1
1
end_operator
begin_operator
slam
1
0 0
1
0 3 1 0
1
end_operator
begin_operator
take hall
1
0 0
2
0 1 0 3
0 2 1 0
1
end_operator
begin_operator
drop hall
1
0 0
2
0 1 -1 0
0 2 0 1
1
end_operator
begin_operator
take study
1
0 1
2
0 1 1 3
0 2 1 0
1
end_operator
begin_operator
drop study
1
0 1
2
0 1 -1 1
0 2 0 1
1
end_operator
begin_operator
take cellar
1
0 2
2
0 1 2 3
0 2 1 0
1
end_operator
begin_operator
drop cellar
1
0 2
2
0 1 -1 2
0 2 0 1
1
end_operator
0
