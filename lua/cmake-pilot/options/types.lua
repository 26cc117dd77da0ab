---@meta
-- Generated from the options schema by `npm run generate`.

---@class cmake-pilot.Options
---@field host? 'own'|'shared'
---@field node? string
---@field cmake? string
---@field ctest? string
---@field cpack? string
---@field wrapper? string[]
---@field build_dir? string
---@field generator? string
---@field build_type? string
---@field presets? boolean
---@field preset? string
---@field kit? string
---@field compiler_launcher? string|string[]
---@field kits? table<string, cmake-pilot.Options.kits>
---@field kits_file? string
---@field build_types? table<string, cmake-pilot.Options.build_types>
---@field build_types_file? string
---@field jobs? integer
---@field configure_args? string[]
---@field build_args? string[]
---@field env? table<string, string>
---@field export_compile_commands? boolean
---@field save_before_build? boolean
---@field configure_on_save? boolean
---@field diagnostics? boolean
---@field cache? cmake-pilot.Options.cache
---@field clangd? cmake-pilot.Options.clangd
---@field debug? cmake-pilot.Options.debug
---@field output? cmake-pilot.Options.output
---@field profile? cmake-pilot.Options.profile
---@field quickfix? cmake-pilot.Options.quickfix
---@field run? cmake-pilot.Options.run
---@field task? cmake-pilot.Options.task
---@field terminal? cmake-pilot.Options.terminal
---@field test? cmake-pilot.Options.test
---@field tree? cmake-pilot.Options.tree

---@class cmake-pilot.Options.kits
---@field compilers? table<string, string>
---@field toolchain_file? string
---@field generator? string
---@field platform? string
---@field toolset? string
---@field environment? table<string, string>
---@field environment_script? string
---@field variables? table<string, string|number|boolean|(string|number|boolean)[]>
---@field query_driver? string
---@field build_type_aware? boolean

---@class cmake-pilot.Options.build_types
---@field config? string
---@field description? string
---@field variables? table<string, string|number|boolean|(string|number|boolean)[]>
---@field environment? table<string, string>

---@class cmake-pilot.Options.cache
---@field keys? cmake-pilot.Options.cache.keys

---@class cmake-pilot.Options.cache.keys
---@field next? string|string[]|false
---@field previous? string|string[]|false
---@field close? string|string[]|false
---@field help? string|string[]|false

---@class cmake-pilot.Options.clangd
---@field compile_commands? 'link'|'copy'|'none'
---@field restart? boolean

---@class cmake-pilot.Options.debug
---@field backend? 'auto'|'dap'|'termdebug'
---@field configuration? string
---@field adapter? string
---@field overrides? table|(fun(config: table): table?)
---@field on_start? fun(started: cmake-pilot.DebugStart)

---@class cmake-pilot.Options.output
---@field open? 'always'|'on_failure'|'never'
---@field layout? 'split'|'float'
---@field height? number
---@field close_on_success? boolean
---@field scrollback? integer
---@field keys? cmake-pilot.Options.output.keys

---@class cmake-pilot.Options.output.keys
---@field jump? string|string[]|false
---@field log? string|string[]|false
---@field stop? string|string[]|false
---@field close? string|string[]|false
---@field help? string|string[]|false

---@class cmake-pilot.Options.profile
---@field keys? cmake-pilot.Options.profile.keys

---@class cmake-pilot.Options.profile.keys
---@field jump? string|string[]|false
---@field close? string|string[]|false
---@field help? string|string[]|false

---@class cmake-pilot.Options.quickfix
---@field open? 'on_failure'|'on_items'|'never'
---@field height? integer

---@class cmake-pilot.Options.run
---@field wrapper? string[]

---@class cmake-pilot.Options.task
---@field output? 'output'|'quickfix'|'terminal'|'split'|'float'|'none'

---@class cmake-pilot.Options.terminal
---@field width? number
---@field height? number
---@field border? 'none'|'single'|'double'|'rounded'|'solid'|'shadow'
---@field start_in_insert? boolean
---@field keys? cmake-pilot.Options.terminal.keys

---@class cmake-pilot.Options.terminal.keys
---@field hide? string|string[]|false
---@field help? string|string[]|false

---@class cmake-pilot.Options.test
---@field jobs? integer
---@field list_args? string[]
---@field run_args? string[]
---@field env? table<string, string>
---@field build_all? boolean
---@field failure_patterns? string[]
---@field file_variable? string
---@field line_variable? string
---@field group? 'target'|'label'|'suite'
---@field suite_delimiter? string
---@field signs? boolean
---@field inline? boolean

---@class cmake-pilot.Options.tree
---@field side? 'left'|'right'
---@field width? integer
---@field group_targets? 'auto'|'folder'|'directory'|'none'
---@field group_sources? 'auto'|'group'|'file_set'|'directory'
---@field dashboard_targets? boolean
---@field keys? cmake-pilot.Options.tree.keys

---@class cmake-pilot.Options.tree.keys
---@field open? string|string[]|false
---@field split? string|string[]|false
---@field vsplit? string|string[]|false
---@field tab? string|string[]|false
---@field build? string|string[]|false
---@field rebuild? string|string[]|false
---@field run? string|string[]|false
---@field test? string|string[]|false
---@field debug? string|string[]|false
---@field test_all? string|string[]|false
---@field test_failed? string|string[]|false
---@field test_output? string|string[]|false
---@field stop? string|string[]|false
---@field select? string|string[]|false
---@field definition? string|string[]|false
---@field graph? string|string[]|false
---@field hover? string|string[]|false
---@field preview? string|string[]|false
---@field filter? string|string[]|false
---@field clear_filter? string|string[]|false
---@field reveal? string|string[]|false
---@field yank? string|string[]|false
---@field yank_section? string|string[]|false
---@field group? string|string[]|false
---@field next_view? string|string[]|false
---@field previous_view? string|string[]|false
---@field expand? string|string[]|false
---@field collapse? string|string[]|false
---@field expand_all? string|string[]|false
---@field collapse_all? string|string[]|false
---@field click? string|string[]|false
---@field refresh? string|string[]|false
---@field close? string|string[]|false
---@field help? string|string[]|false
