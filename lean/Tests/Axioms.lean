import Lean.Compiler.ExportAttr
import Lean.Compiler.ExternAttr
import Lean.Compiler.ImplementedByAttr
import Lean.Compiler.InitAttr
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
    if [`Init, `Std, `Lean].contains module.getRoot then continue
    for info in data.constants do
      let name := info.name
      -- Lean itself makes a copy, for the compiler, of each definition whose termination it has proved.
      let isCopy := (Compiler.isUnsafeRecName? name).isSome && (← findDeclarationRangesCore? name).isNone
      let isReplaced := isExtern env name || (Compiler.getImplementedBy? env name).isSome
        || (getExportNameFor? env name).isSome
      let runsFirst := hasInitAttr env name || isIOUnitInitFn env name || isIOUnitBuiltinInitFn env name
      let isUnchecked := info.isUnsafe || info.isPartial || info matches .axiomInfo _ | .opaqueInfo _
      if isReplaced || runsFirst || (isUnchecked && !isCopy) then throwError "{name} is not checked as it is run"
      -- A theorem that replaces one function by another in compiled code is no part of `verify_sound`.
      for used in ← collectAxioms name do
        unless [``propext, ``Classical.choice, ``Quot.sound].contains used do throwError "{name} uses {used}"
