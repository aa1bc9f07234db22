import Certiopt
/-! # The program `certiopt-lean`. This file is trusted. -/
open Certiopt

def usage : String := "Checks a result of certiopt with a formally verified checker.

Usage: certiopt-lean INSTANCE RESULT

INSTANCE is JSON, DIMACS or BPPLIB. `certiopt convert FILE -o FILE.json` turns any other file into JSON.
RESULT is the file that `certiopt solve -o` wrote.

It exits 0 if it accepts, 1 if it rejects, 2 if it cannot read a file,
and 3 if it does not know the problem or a rule."

def readFile (name : String) : IO File := return { name, text := ← IO.FS.readFile name }

def fail (code : UInt32) (message : String) : IO UInt32 := do IO.eprintln message; return code

def main : List String → IO UInt32
  | ["--help"] | ["-h"] => do IO.println usage; return 0
  | [instancePath, resultPath] => do
    match ← (return (← readFile instancePath, ← readFile resultPath) : IO _).toBaseIO with
    | .error why => fail 2 s!"error: {why}"
    | .ok (instanceFile, resultFile) =>
      match verify instanceFile resultFile with
      | .ok accepted => IO.println accepted.describe; return 0
      | .error (.rejected why) => fail 1 s!"rejected: {why}"
      | .error (.unreadable why) => fail 2 s!"error: {why}"
      | .error (.declined what) => fail 3 s!"declined: this checker does not know {what}"
  | _ => fail 2 s!"error: it takes two files, and no options\n\n{usage}"
