-- gfun.help: the catalogue as text for a terminal.
local catalogue = require("gfun.help.catalogue")
local check = require("gfun.check")
local core = require("gfun.core")
local gfun = require("gfun")

local WIDTH = 80

---Fills lines with a text after a lead, and hangs the later lines under its start.
local function fill(lead, text)
  local lines, hang = { lead }, (" "):rep(#lead)
  text = text:gsub("`(.-)`", function(code)
    return (code:gsub(" ", "\0")) -- code is not broken
  end)
  for word in text:gmatch("%S+") do
    local line = lines[#lines]
    if #line == #lead then
      lines[#lines] = line .. word
    elseif utf8.len(line .. word) < WIDTH then
      lines[#lines] = line .. " " .. word
    else
      lines[#lines + 1] = hang .. word
    end
  end
  return (table.concat(lines, "\n"):gsub("\0", " "):gsub(" +$", ""))
end

---Each add_ function appends paragraphs to a page.
local function add_rows(page, heading, rows)
  local lines, width = { heading }, 0
  for _, row in ipairs(rows) do
    width = math.max(width, #row[1])
  end
  for k, row in ipairs(rows) do
    lines[k + 1] = fill("  " .. row[1] .. (" "):rep(width + 2 - #row[1]), row[2])
  end
  page[#page + 1] = rows[1] and table.concat(lines, "\n")
end

local function add_items(page, heading, items)
  local rows = {}
  for k, item in ipairs(items) do
    rows[k] = { item.name, item.type:gsub("gfun%.options[%w_.]*", "table"):gsub("gfun%.", "")
      .. (item.help ~= "" and ": " .. item.help or "") }
  end
  add_rows(page, heading, rows)
end

local function add_text(page, comment)
  page[#page + 1] = comment.text[1] and fill("", table.concat(comment.text, " "))
end

local function add_example(page, comment)
  page[#page + 1] = comment.example[1] and "Example:\n  " .. table.concat(comment.example, "\n  ")
end

local function first_sentence(comment)
  local text = table.concat(comment.text, " ")
  return text:match("^(.-%.) %u") or text
end

local function entry_page(entry)
  local page = { entry.signature }
  add_text(page, entry)
  add_items(page, "Arguments:", entry.param)
  for _, options in ipairs(entry.options) do
    add_items(page, ("In %s:"):format(options.param), options.list)
  end
  add_items(page, "Results:", entry["return"])
  add_example(page, entry)
  return page
end

local function section_page(section)
  local page, rows = { section.name }, {}
  for _, comment in ipairs(section.comments) do
    add_text(page, comment)
    add_items(page, "Fields:", comment.field)
  end
  for k, entry in ipairs(section.entries) do
    rows[k] = { entry.name, first_sentence(entry) }
  end
  add_rows(page, "Functions:", rows)
  local shown = section.entries[1]
  for k = #section.comments, 1, -1 do
    shown = section.comments[k].example[1] and section.comments[k] or shown
  end
  add_example(page, shown or { example = {} })
  return page
end

local function front_page()
  local page, rows, front = {}, {}, catalogue.sections.gfun.comments[1]
  for _, section in ipairs(catalogue.sections) do
    local names = {}
    for _, entry in ipairs(section.entries) do
      names[#names + 1] = entry.name:match("%.(.*)")
    end
    rows[#rows + 1] = names[1] and { section.name, table.concat(names, " ") }
  end
  add_text(page, front)
  add_rows(page, "Modules:", rows)
  add_example(page, front)
  page[#page + 1] = 'For more: help("shape"), help(solve.g), or help(value) on any value of gfun.'
  return page
end

---The function that an entry describes. A userdata's methods are an upvalue of its __index.
local function function_of(entry)
  local owner, mark, name = entry.name:match("(.*)([.:])(.*)")
  local holder = mark == ":" and debug.getregistry()["gfun." .. owner].__index or gfun[owner] or gfun
  local index, k = holder, 0
  while type(holder) ~= "table" and k < 9 do
    k = k + 1
    holder = select(2, debug.getupvalue(index, k))
  end
  return type(holder) == "table" and holder[name]
end

local function name_of(value)
  for _, entry in ipairs(catalogue.entries) do
    if rawequal(function_of(entry), value) then
      return entry.name
    end
  end
  for _, section in ipairs(catalogue.sections) do
    if rawequal(gfun[section.name] or gfun, value) or check.kind(value) == section.name then
      return section.name
    end
  end
  check.fail("there is no help on %s, which is not one of gfun's; help() lists what there is",
    check.describe(value))
end

---The topics whose full name or last word is nearest to a name, and how near.
local function nearest(name)
  local found, least = {}, math.huge
  for _, list in ipairs({ name:find("%.") and {} or catalogue.sections, catalogue.entries }) do
    for _, topic in ipairs(list) do
      local distance = math.min(core.spelling_distance(name, (topic.name:gsub(":", "."))),
        core.spelling_distance(name, topic.name:match("[%w_]*$")))
      if distance < least then
        found, least = {}, distance
      end
      found[#found + 1] = distance == least and topic.name or nil
    end
  end
  return found, least
end

local function page_named(name)
  if catalogue.sections[name] then
    return section_page(catalogue.sections[name])
  elseif catalogue.entries[name] then
    return entry_page(catalogue.entries[name])
  end
  local names, distance = nearest((check.text(name, "the topic"):gsub("^gfun%.", ""):gsub(":", ".")))
  if distance > 0 or names[2] then
    check.fail('there is no help on %s; did you mean "%s"?', check.describe(name),
      table.concat(names, '" or "', 1, math.min(#names, 3)))
  end
  return page_named(names[1])
end

---@param topic any
---@return string
return function(topic)
  local name = topic ~= nil and (type(topic) == "string" and topic or name_of(topic))
  return table.concat(name and page_named(name) or front_page(), "\n\n")
end
