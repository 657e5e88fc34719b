"""`lingua dap`: the Debug Adapter Protocol, over `lingua_core.debugger`."""
