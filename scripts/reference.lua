-- Makes the files that follow from the annotations and the declarations of options. Run as a script
-- (make docs) it writes them; required, it returns their texts by path.
local catalogue = require("gfun.help.catalogue")

local function add_table(page, heading, items)
  local lines = { ("| %s | type | |\n|---|---|---|"):format(heading) }
  for k, item in ipairs(items) do
    local kind = item.type:gsub("gfun%.options[%w_.]*", "table"):gsub("gfun%.", ""):gsub("|", "\\|")
    lines[k + 1] = ("| %s | `%s` | %s |"):format(item.name == "" and "" or "`" .. item.name .. "`", kind,
      (item.help:gsub("|", "\\|")))
  end
  page[#page + 1] = items[1] and table.concat(lines, "\n")
end

local function add_text(page, comment)
  page[#page + 1] = comment.text[1] and table.concat(comment.text, "\n")
end

local function add_example(page, comment)
  page[#page + 1] = comment.example[1] and "```lua\n" .. table.concat(comment.example, "\n") .. "\n```"
end

local first_with = {} -- the function under which a table of options first stood

local function add_options(page, entry, set)
  add_table(page, "in `" .. set.param .. "`", set.list)
  local first = first_with[page[#page]]
  if first then
    page[#page] = ("The options are those of `%s`."):format(first)
  else
    first_with[page[#page]] = entry.name
  end
end

local function add_entry(page, entry)
  page[#page + 1] = ("### `%s`"):format(entry.signature)
  add_text(page, entry)
  add_table(page, "argument", entry.param)
  for _, set in ipairs(entry.options) do
    add_options(page, entry, set)
  end
  add_table(page, "result", entry["return"])
  add_example(page, entry)
end

local function reference()
  local page, links = { "# Reference", "", "" }, {}
  for _, section in ipairs(catalogue.sections) do
    links[#links + 1] = ("[%s](#%s)"):format(section.name, section.name)
    page[#page + 1] = "## " .. section.name
    for _, comment in ipairs(section.comments) do
      add_text(page, comment)
      add_table(page, "field", comment.field)
      add_example(page, comment)
    end
    for _, entry in ipairs(section.entries) do
      add_entry(page, entry)
    end
  end
  page[2] = "`help` shows the same text. `make docs` writes this page from the annotations in lua/gfun.\n"
    .. "A `?` marks what may be absent, and `-->` what an example prints."
  page[3] = table.concat(links, " · ")
  return table.concat(page, "\n\n") .. "\n"
end

local function option_classes()
  local lines = { "---@meta", "-- For editors. `make docs` writes this from the declared options." }
  for _, entry in ipairs(catalogue.entries) do
    for _, set in ipairs(entry.options) do
      lines[#lines + 1] = "\n---@class gfun.options." .. set.key:gsub(":", ".")
      for _, option in ipairs(set.list) do
        lines[#lines + 1] = ("---@field %s? %s # %s"):format(option.name, option.type, option.help)
      end
    end
  end
  return table.concat(lines, "\n") .. "\n"
end

local files = { ["docs/reference.md"] = reference(), ["lua/gfun/meta/options.lua"] = option_classes() }
if ... then
  return files
end
for path, text in pairs(files) do
  local file <close> = assert(io.open(path, "w"))
  assert(file:write(text))
  assert(file:flush())
end
