import Certiopt.Read.Lines
/-! # The two files that the program is given. This file is trusted. -/
namespace Certiopt

structure Result where
  problem : String
  claim : Claim
  /-- The whole file. The solution and the proof in it are only evidence, so how they are read need not be trusted. -/
  json : Json

namespace Read

private def withoutByteOrderMark (text : String) : String := (text.dropPrefix '\uFEFF').copy

/-- The first character tells the format. -/
def «instance» (text : String) : Checked (Instance × Names) :=
  let text := withoutByteOrderMark text
  let start := text.trimAsciiStart
  if start.startsWith '{' then parse text >>= instanceOfJson
  else if start.startsWith Char.isDigit then bpplib text
  else dimacs text

def result (content : String) : Checked Result := do
  let json ← parse (withoutByteOrderMark content)
  let format ← field json "format" text
  if format ≠ "certiopt-result/1" then unreadable s!"the format {format.quote} is unknown"
  only json ["format", "problem", "status", "evidence", "answer", "unbounded", "value", "lower", "upper", "solution",
    "proof", "seconds"]
  let claim := {
    lower := ← field? json "lower" rat
    upper := ← field? json "upper" rat
    value := ← field? json "value" rat
    answer := ← field? json "answer" bool
    unbounded := (← field? json "unbounded" bool).getD false }
  return { problem := ← field json "problem" text, claim, json }

end Read
end Certiopt
