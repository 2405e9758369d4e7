begin_version
3
end_version
begin_metric
1
end_metric
2
begin_variable
var0
-1
3
Atom in(hall)
Atom in(attic)
<none of those>
end_variable
begin_variable
var1
-1
2
Atom lit()
NegatedAtom lit()
end_variable
1
begin_mutex_group
2
0 0
0 1
end_mutex_group
begin_state
0
1
end_state
begin_goal
2
0 1
1 0
end_goal
2
begin_operator
climb hall attic
0
1
0 0 0 1
2
end_operator
begin_operator
toggle
1
0 1
2
1 1 0 1 -1 1
1 1 1 1 -1 0
1
end_operator
0
