-- What the specs share.
local support = {}

function support.near(actual, expected, tol, what)
  if not (type(actual) == "number" and math.abs(actual - expected) <= tol) then
    local shown = type(actual) == "number" and ("%.17g"):format(actual) or tostring(actual)
    error(("%s is %s, not %.17g within %g"):format(what or "the value", shown, expected, tol), 2)
  end
end

-- Checks that f raises an error whose message holds each of the given texts.
function support.fails(f, ...)
  local ok, message = pcall(f)
  if ok then
    error("no error was raised", 2)
  end
  for _, text in ipairs({ ... }) do
    if not tostring(message):find(text, 1, true) then
      error(("the error %q does not mention %q"):format(tostring(message), text), 2)
    end
  end
end

-- The same set of disks, slits and polygons, with nothing shared.
function support.flattened(E)
  local parts = {}
  for part in E:parts() do
    parts[#parts + 1] = part.kind == "disk" and shape.disk(part.center, part.radius)
      or part.kind == "slit" and shape.slit(table.unpack(part.points))
      or shape.polygon(part.points)
  end
  return shape.union(parts)
end

-- A word for the shell.
function support.quote(text)
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

-- Runs a shell command; returns its standard output, its standard error and its exit status.
function support.shell(command)
  local errors = os.tmpname()
  local pipe = assert(io.popen(("(%s) 2>%s"):format(command, errors)))
  local out = pipe:read("a")
  local _, _, status = pipe:close()
  local file <close> = assert(io.open(errors))
  local err = file:read("a")
  os.remove(errors)
  return out, err, status
end

-- The host under test, quoted for the shell.
support.gfun = support.quote(os.getenv("GFUN") or "build/gfun")

return support
