// Makes a process end its standard error with its peak resident memory, in KiB.

process.on("exit", () => console.error(process.resourceUsage().maxRSS));
