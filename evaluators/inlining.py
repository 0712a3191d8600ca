"""A numba compiler for functions that are only ever pasted into their callers.

numba optimises every function and makes machine code for it, and then does both again inside each caller.
Leaving out the first round for inner kernels saves about a sixth of the time spent compiling.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _LinkOnlyLibrary(JITCodeLibrary):
    def _optimize_final_module(self) -> None:
        """The kernel that links this library optimises it."""

    def _finalize_specific(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # This keeps a copy with the functions' bodies, for the callers.
        for function in self._final_module.functions:
            if not function.is_declaration:
                function.linkage = "available_externally"  # LLVM makes no machine code for these.
        super()._finalize_specific()


class InlineOnlyCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
