//! The text and the examples at the end of each `--help`.

pub const EXAMPLES: &str = "\
Examples:
  snugpack pack parts.csv --rotate --svg parts.svg
  snugpack schedule jobs.csv --capacity 8
  snugpack allocate buffers.csv --output offsets.csv
  snugpack generate squares 16 | snugpack pack -

Exit codes: 0 with a packing, 1 infeasible, 2 bad input or usage, 3 stopped with no packing.";

pub const PACK: &str = "\
Columns: width,height or length,width, and optionally id,count,rotate,oriented,grain,enabled,
material,thickness,x,y,release,deadline,after,successors,align,align_x,min_y,max_y,mode,blocked,sheet.
FILE is a CSV, an .xlsx or .ods workbook, or a plain list of lines such as `12.5 x 4`. With --select
there may be a `value`, which is by default the area, and `count` may be `any`.

The table of --stock has sizes too, and optionally id,count,cost,material,thickness. A blocked row's
`sheet` is the id of the one row there that has this flaw. A length may carry the table's unit: 3.2mm.

Examples:
  snugpack pack parts.csv                             every box of least area
  snugpack pack parts.csv --enumerate curve           every box in which neither side can shrink
  snugpack pack parts.csv --width 1220 --gap 3        the least height, with a saw's kerf
  snugpack pack parts.csv --width 1220 --height 2440  does it fit?
  snugpack pack parts.csv --sheet 2440x1220 --trim 5  the fewest sheets
  snugpack pack parts.csv --sheet 2440x1220 --gap 3.2 --stages 3 --svg plan.svg
  snugpack pack parts.csv --stock rack.csv --group-by material --guillotine --min-offcut 300x100
  snugpack pack order.csv --sheet 3210x2250 --stages 2 --patterns --time-limit 10
  snugpack pack parts.csv --width 120 --height 80 --select
  snugpack pack parts.csv --certificate proof.txt     then: snugpack-check parts.csv proof.txt
  snugpack pack parts.csv --max-aspect 2 --time-limit 10 --json
  snugpack pack sprites.csv --power-of-two --align 4 --gap 2 --trim 2
  snugpack pack cuts.xlsx --columns width=Long,height=Short --group-by material";

pub const SCHEDULE: &str = "\
Columns: duration, and optionally demand,id,count,enabled,release,deadline,after,start,offset,align,
weight,due,value,blocked,successors,mode,machine,pool,min_offset,max_offset,late_weight,mode_cost,
skip_cost,move_cost,align_x. With --capacity and no `demand`, each job takes 1. `after` lists ids, or
links such as 7FS+3. `start` pins a job. Rows that share an id and differ in `mode` are alternatives.
A `blocked` row is capacity that is not there. Times may be written 01:30:00 or 2025-03-02T08:00:00.
FILE may also be a project: .sm, .mm, .rcp, .sch or .fjs.

Examples:
  snugpack schedule jobs.csv --capacity 8 --svg gantt.svg
  snugpack schedule jobs.csv --resource cores=8 --resource memory=64 --explain
  snugpack schedule ships.csv --capacity 12 --contiguous --minimize wait --hint last.json
  snugpack schedule ships.csv --pool north=12 --pool south=8 --links tides.csv
  snugpack schedule queue.csv --capacity 8 --minimize wait --now 40 --move-cost 5 --hint last.json
  snugpack schedule project.sm --time-limit 10";

pub const ALLOCATE: &str = "\
Columns, as in MiniMalloc: id,lower,upper,size, and optionally alignment,offset,gaps,share_with,pool,
skip_cost,enabled,blocked. A buffer is live from `lower` up to, but not at, `upper`. `offset` pins it.
With the `gaps` 7-8 9-10@1:17, it takes no space from 7 up to 8, and only its bytes from 1 up to 17
from 9 up to 10. `share_with` is the id of a buffer whose offset it must have, and which it may
overlap. A size may be written 0x4000 or 512K.

Examples:
  snugpack allocate buffers.csv                       the least capacity
  snugpack allocate buffers.csv --capacity 1M --output offsets.csv
  snugpack allocate buffers.csv --pool sram=512K --pool dram=any
  snugpack allocate buffers.csv --capacity 512K --spill --time-limit 10";

pub const GENERATE: &str = "\
Examples:
  snugpack generate squares 16 | snugpack pack -";

pub const VERIFY: &str = "\
A result from snugpack carries its own settings. The options state them for a result that has
none, and tighten them otherwise. Exit codes: 0 valid, 1 invalid, 2 bad input or usage.

Examples:
  snugpack pack parts.csv --json | snugpack verify parts.csv -
  snugpack verify parts.csv result.json --no-rotate --gap 3";

pub const SPLIT: &str = "\
The folder gets the search's state, its units, and the file `todo` with their numbers.
Run `work` on each number, anywhere, and then `merge`. Repeat while `merge` exits with 4.

Examples:
  snugpack split parts.csv search --units 100 --rotate
  snugpack split jobs.csv search --capacity 8";

pub const WORK: &str = "\
A unit that is stopped, by a limit or by SIGTERM, gives back what is left of it.

Examples:
  snugpack work search                                every unit that has no result
  snugpack work search $SLURM_ARRAY_TASK_ID --time-limit 3000";

pub const MERGE: &str = "\
Once every unit has a result, it either ends the search or writes the next units.
Exit codes: 0 with a packing, 1 infeasible, 2 bad input or usage, 4 units are left to do.

Examples:
  snugpack merge search --json > result.json";

pub const COMPLETIONS: &str = "\
Examples:
  snugpack completions bash > ~/.local/share/bash-completion/completions/snugpack
  snugpack completions fish > ~/.config/fish/completions/snugpack.fish";
