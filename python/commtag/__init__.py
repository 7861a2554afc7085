"""Find communities and bridge nodes, and read and write graph files.

    result = commtag.detect(graph, levels=True)
    result.communities  # a list of sets of your own nodes

The work is done by the commtag command, which is installed with this package.
"""

# NetworkX imports this package to learn of its backend, so no module here
# may import NetworkX, numpy, pandas or scipy at its top.
from ._detect import detect
from ._errors import CommtagWarning, Error, GuardError, InputError
from ._files import read, write
from ._result import Result

__all__ = ["CommtagWarning", "Error", "GuardError", "InputError", "Result", "detect", "read", "write"]

for _name in __all__:  # for tracebacks, and so that a pickle names no private module
    globals()[_name].__module__ = __name__
