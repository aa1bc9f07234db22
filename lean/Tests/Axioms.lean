import Lean.Compiler.CSimpAttr
import Lean.Compiler.ExternAttr
import Lean.Compiler.ImplementedByAttr
import Lean.Elab.Command
import Main
/-!
# The theorem is about the code that runs

It rests on Lean's three standard axioms alone, `main` calls the function that it is about, and no declaration of ours
is compiled from anything but its definition.
-/
open Lean

/-- info: 'Certiopt.verify_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms Certiopt.verify_sound

run_cmd do
  let env ← getEnv
  unless (← getConstInfoDefn ``main).value.getUsedConstants.contains ``Certiopt.verify do
    throwError "main does not call verify"
  for (module, data) in env.header.moduleNames.zip env.header.moduleData do
    if module.getRoot != `Certiopt && module != `Main then continue
    for info in data.constants do
      -- Lean itself makes such a copy, for the compiler, of each definition whose termination it has proved.
      if (Compiler.isUnsafeRecName? info.name).isSome then continue
      let isReplaced := isExtern env info.name || (Compiler.getImplementedBy? env info.name).isSome
      if isReplaced || info.isUnsafe || info.isPartial || info matches .axiomInfo _ | .opaqueInfo _ then
        throwError "{info.name} in {module} is not checked as it is run"
      -- A theorem that replaces one function by another in compiled code is no part of `verify_sound`.
      for used in ← collectAxioms info.name do
        unless [``propext, ``Classical.choice, ``Quot.sound].contains used do throwError "{info.name} uses {used}"
