"""All that the package uses of numba and llvmlite that they do not promise to keep.

A new release of either can break this module alone. Raise their bounds in pyproject.toml once the
tests pass with it.
"""

import functools
import gc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from llvmlite import binding, ir
from numba.core import caching, cgutils, codegen, compiler, event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.imputils import lower_constant
from numba.core.registry import CPUDispatcher
from numba.core.runtime import rtsys
from numba.core.typeconv import Conversion
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global

__all__ = [
    "AbstractTemplate",
    "AttributeTemplate",
    "Conversion",
    "cgutils",
    "event",
    "infer_global",
    "lower_constant",
]

# With no reference counts, and no wrapper for C.
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}
# They rewrite closures and expressions of whole arrays, of which a kernel has none.
_IDLE_PASSES = ("InlineClosureLikes", "NopythonRewrites")
_ARRAY_TYPES: dict[Any, Any] = {}


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    """A kernel's code. numba would optimise each function twice, alone and with its module."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)

    def serialize_using_object_code(self) -> Any:
        """Other kernels call its twin, so it needs the names of its functions alone."""
        self._ensure_finalized()
        names = ir.Module()
        for function in self._final_module.functions:
            if not function.is_declaration:
                stub = ir.Function(names, ir.FunctionType(ir.VoidType(), []), function.name)
                ir.IRBuilder(stub.append_basic_block()).ret_void()
        for variable in self._final_module.global_variables:
            if not variable.is_declaration:
                ir.GlobalVariable(names, ir.IntType(8), variable.name).initializer = ir.IntType(8)(
                    0
                )
        bitcode = binding.parse_assembly(str(names)).as_bitcode()
        return self.name, "object", (self._get_compiled_object(), bitcode)


class _InnerLibrary(_Library):
    """Code that only other kernels call. It is optimised and made machine code as part of those."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> Any:
        return _WithoutEnvironments(self._codegen)


class _WithoutEnvironments:
    """Where there is no machine code, there is no address at which to note Python's objects."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, *_: object) -> None:
        pass


class _Compiler(compiler.Compiler):  # type: ignore[misc]
    def define_pipelines(self) -> Any:
        (manager,) = super().define_pipelines()
        manager.passes = [each for each in manager.passes if each[0].__name__ not in _IDLE_PASSES]
        manager.finalize()
        return [manager]

    def compile_extra(self, function: Any) -> Any:
        kind = _InnerLibrary if self.state.flags.no_cpython_wrapper else _Library
        self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        # Compiling makes millions of objects, and searching them for garbage takes a tenth of it.
        collects = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if collects:
                gc.enable()


class _Cache(caching.FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba would first import all that it can compile, and SciPy: half a second."""
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


class _Twin(CPUDispatcher):  # type: ignore[misc]
    def get_call_template(self, arguments: Any, keywords: Any) -> Any:
        """numba would compile it again for each constant that it is called with."""
        return super().get_call_template(tuple(map(numba.types.unliteral, arguments)), keywords)


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    """Other kernels call a twin with no wrapper for Python, which halves the time to compile."""

    folder: Callable[[], Path]

    def compile(self, signature: Any) -> Any:
        """The cache is opened only now, since most kernels are never called from Python."""
        with global_compiler_lock:
            if isinstance(self.__dict__["_cache"], caching.NullCache):
                self._open_cache()
            return super().compile(signature)

    def typeof_pyval(self, value: Any) -> Any:
        """numba would build the type of an array of records anew for every kernel that takes it."""
        if type(value) is np.ndarray and value.dtype.names:
            key = value.dtype, value.dtype.isalignedstruct, value.ndim, value.flags.num
            if key not in _ARRAY_TYPES:
                _ARRAY_TYPES[key] = super().typeof_pyval(value)
            return _ARRAY_TYPES[key]
        return super().typeof_pyval(value)

    def _open_cache(self) -> None:
        # numba reads its cache folder from a global, which the user's own kernels share.
        users_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(self.folder())
        try:
            self._cache = _Cache(self.py_func)
        except RuntimeError:
            pass  # nowhere to write: compile in every process
        finally:
            numba.config.CACHE_DIR = users_folder

    @functools.cached_property
    def _twin(self) -> Any:
        options = self.targetoptions | {"no_cpython_wrapper": True}
        return _Twin(self.py_func, targetoptions=options, pipeline_class=_Compiler)

    @property
    def _numba_type_(self) -> Any:
        return self._twin._numba_type_


def cached_kernel(
    function: Callable[..., Any], options: dict[str, Any], folder: Callable[[], Path]
) -> Any:
    """A function that is compiled on its first call, and kept in the folder that is then named."""
    dispatcher = _Kernel(function, targetoptions=options | _OPTIONS, pipeline_class=_Compiler)
    dispatcher.folder = folder
    return dispatcher


@functools.cache
def compiler_and_processor() -> str:
    """All that decides a kernel's machine code, besides its source."""
    config = numba.config
    compiler = numba.__version__, llvmlite.__version__, config.BOUNDSCHECK
    host = binding.get_process_triple(), binding.get_host_cpu_name()
    features = codegen.get_host_cpu_features()
    return repr((*compiler, *host, features, config.CPU_NAME, config.CPU_FEATURES))


def target_features(context: Any) -> str:
    """The sets of instructions that a kernel is being compiled for, as in `+avx2,-avx512f`."""
    _triple, _name, features = context.codegen().magic_tuple()
    return str(features)


def record_code(record: Any) -> int:
    """A short number by which numba tells one type of record from another."""
    return int(record._code)


def frozen(builder: Any, value: Any) -> Any:
    """The same value, by way of LLVM's `freeze`, which hides where it came from."""
    instruction = ir.Instruction(builder.block, value.type, "freeze", [value])
    builder._insert(instruction)
    return instruction


# llvmlite plans to drop pointers that know what they point to.


def pointer_type(pointee: Any) -> Any:
    """LLVM's type for the address of a `pointee`."""
    return pointee.as_pointer()


def pointing_to(builder: Any, pointer: Any, pointee: Any) -> Any:
    """The same address, to be loaded, stored and indexed as a `pointee`."""
    return builder.bitcast(pointer, pointer_type(pointee))


def pointee_of(pointer: Any) -> Any:
    """LLVM's type of what lies at an address."""
    return pointer.type.pointee
