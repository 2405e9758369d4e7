(* usage: print_clauses classical|explanatory|forall HORIZON < TASK

   Prints the clauses that the extracted encoder gives for a task, one to a line. A literal is a sign and one of
   fluent:TIME:NUMBER, action:TIME:NUMBER and no-op:TIME:0.

   The task is a sequence of numbers, in the order of the records in Encodings.v. A list is its length and then its
   members, and a literal is a fluent and then 1 or 0. *)
open Encoder

let rec unary (number : int) : nat = if number <= 0 then O else S (unary (number - 1))
let rec decimal : nat -> int = function O -> 0 | S less -> 1 + decimal less

let number () : int = Scanf.scanf " %d" Fun.id
let list (read : unit -> 'a) () : 'a list = List.init (number ()) (fun _ -> read ())
let fluent () : fluent = unary (number ())

(* OCaml does not fix the order in which it evaluates the parts of a pair or a record, so each is named first. *)
let literal () : literal =
  let which = fluent () in
  (which, number () = 1)

let action () : action =
  let pre = list literal () in
  let adds = list fluent () in
  let deletes = list fluent () in
  { pre; adds; deletes }

let task () : task =
  let fluents = list fluent () in
  let initial = list fluent () in
  let actions = list action () in
  let goal = list (list literal) () in
  { fluents; initial; actions; goal }

let print_literal ((variable, positive) : variable * bool) : unit =
  let kind, time, which =
    match variable with
    | Fluent (time, which) -> ("fluent", time, which)
    | Action (time, which) -> ("action", time, which)
    | NoOp time -> ("no-op", time, O)
  in
  Printf.printf "%c%s:%d:%d " (if positive then '+' else '-') kind (decimal time) (decimal which)

let refuse (reason : string) : 'a =
  prerr_endline reason;
  exit 2

let () =
  let encoding, horizon =
    match Sys.argv with
    | [| _; "classical"; horizon |] -> (Classical, horizon)
    | [| _; "explanatory"; horizon |] -> (Explanatory, horizon)
    | [| _; "forall"; horizon |] -> (ForallStep, horizon)
    | _ -> refuse "usage: print_clauses classical|explanatory|forall HORIZON < TASK"
  in
  let given = task () in
  if not (well_formed given) then refuse "the task uses a fluent that it does not declare";
  encode given encoding (unary (int_of_string horizon))
  |> List.iter (fun clause ->
         List.iter print_literal clause;
         print_char '\n')
