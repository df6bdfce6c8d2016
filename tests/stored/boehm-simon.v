(* witnesses/lb_2_4_3.v, for the theorem Lower_bound 2 4 3 *)
Require Import binstretching.
Open Scope N_scope.
Definition lb_T :=
nd [] 1 [[
nd [1] 1 [[
lf [2] [2;2] [ [2;1];[2;1] ];
lf [1;1] [3] [ [3];[1;1] ] ]] ]].
Definition lb_R_1 : RecordN := [].
Definition lb_R : RecordN := lb_R_1 ++ [].
Close Scope N_scope.
