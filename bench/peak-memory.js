/** Loaded before the command. Reports the peak resident memory of the process, threads included, in KiB. */
import { writeSync } from 'node:fs';

process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));
