-- What the annotations in the built-in modules say: the source of the help and of the reference.
local core = require("gfun.core")
local gfun = require("gfun")

---A parameter, result, field or option.
---@class gfun.help.item
---@field name string
---@field type string
---@field help string

---@class gfun.help.comment
---@field text string[] its lines of prose
---@field example string[] its lines of code
---@field param gfun.help.item[]
---@field return gfun.help.item[]
---@field field gfun.help.item[]
---@field class? string
---@field is_module? boolean

---@class gfun.help.entry: gfun.help.comment
---@field name string "solve.g", or "shape:count"
---@field signature string
---@field options { key: string, param: string, list: gfun.help.item[] }[]

---A module, a type, or both under one name.
---@class gfun.help.section
---@field name string
---@field comments gfun.help.comment[] the module's comes first
---@field entries gfun.help.entry[]

local ORDER = " gfun complex shape domain solve info sweep field map family plot "

---Parts the type at the start of a text from the rest. It may hold spaces within brackets, round
---`|`, and after a function's `:`.
local function split_type(text)
  local depth = 0
  for k, char in text:gmatch("()(.)") do
    depth = depth + (char:find("[({<%[]") and 1 or char:find("[)}>%]]") and -1 or 0)
    if char == " " and depth == 0 and not text:sub(k - 1, k + 1):find("[|:]") then
      return text:sub(1, k - 1), text:sub(k + 1)
    end
  end
  return text, ""
end

local function read_tag(comment, tag, rest)
  local name, kind, help
  if tag == "class" then
    comment.class = rest:match("[%w_.]+")
  elseif tag == "return" then
    kind, rest = split_type(rest)
    name, help = rest:match("^([%w_]*)[#%s]*(.*)")
  elseif comment[tag] then
    name, rest = rest:match("^(%S+)%s*(.*)")
    kind, help = split_type(rest)
  end
  if name then
    table.insert(comment[tag], { name = name, type = kind, help = help })
  end
end

---@param block string lines that begin with "---"
---@return gfun.help.comment
local function read_comment(block)
  local comment = { text = {}, example = {}, param = {}, ["return"] = {}, field = {} }
  local fenced = false
  for line in block:gmatch("%-%-%-([^\n]*)\n") do
    if line:find("^```") then
      fenced = not fenced
    elseif line:find("^@") then
      read_tag(comment, line:match("^@(%a*)%s*(.*)"))
    else
      table.insert(fenced and comment.example or comment.text, line)
    end
  end
  return comment
end

---Iterates over the comments of a module, each with the line of code that follows it.
local function comments_of(source)
  return coroutine.wrap(function()
    local block = ""
    for line in (source .. "\n"):gmatch("([^\n]*)\n") do
      if line:find("^%-%-%-") then
        block = block .. line .. "\n"
      elseif block ~= "" then
        coroutine.yield(read_comment(block), line)
        block = ""
      end
    end
  end)
end

---A parameter takes the options that its type names, or as `opts` those of its function.
local function options_of(entry)
  local options = {}
  for _, param in ipairs(entry.param) do
    local name = param.name:match("[^?]*")
    local key = name == "opts" and entry.name or param.type:match("gfun%.options%.([%w_.]+)")
    if key then
      options[#options + 1] = { key = key, param = name, list = core.options[key] or {} }
    end
  end
  return options
end

local catalogue = { sections = {}, entries = {} } -- each both a list and a table by name

local function section_named(name)
  local sections = catalogue.sections
  if not sections[name] then
    sections[name] = { name = name, comments = {}, entries = {} }
    sections[#sections + 1] = sections[name]
  end
  return sections[name]
end

---Files the comment of a public module, or of a type that has a metatable; returns its section.
local function add_class(comment, variable)
  comment.is_module = variable == "gfun" or type(gfun[variable]) == "table"
  if comment.is_module or debug.getregistry()[comment.class] then
    local section = section_named(comment.is_module and variable or comment.class:match("[^.]*$"))
    table.insert(section.comments, comment.is_module and 1 or #section.comments + 1, comment)
    return section
  end
end

local function add_entry(section, entry, member, parameters)
  entry.name = section.name .. member
  entry.signature = entry.name .. parameters
  entry.options = options_of(entry)
  table.insert(section.entries, entry)
  table.insert(catalogue.entries, entry)
  catalogue.entries[entry.name] = entry
end

local function add_module(source)
  local owners = {}
  for comment, code in comments_of(source) do
    local owner, member, parameters = code:match("^function ([%w_]+)([.:][%w_]+)(%b())")
    if comment.class then
      local variable = code:match("([%w_]+) = ") or ""
      owners[variable] = add_class(comment, variable)
    elseif owners[owner] then
      add_entry(owners[owner], comment, member, parameters)
    end
  end
end

for _, source in ipairs(core.sources()) do
  add_module(source)
end

table.sort(catalogue.sections, function(a, b)
  local j, k = ORDER:find(" " .. a.name .. " ") or #ORDER, ORDER:find(" " .. b.name .. " ") or #ORDER
  return j < k or j == k and a.name < b.name
end)

return catalogue
