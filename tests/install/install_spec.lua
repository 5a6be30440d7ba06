-- Installs the working tree as users would, and runs the main job far from it. Builds gfun twice.
local support = require("support")

describe("installation", function()
  local root

  -- The settings of the make that runs these tests must not reach the ones that they run.
  local function run(command)
    local out, err, status = support.shell(("unset BUILD CFLAGS DESTDIR LUA_CMOD MAKELEVEL; "
      .. "export MAKEFLAGS=-j$(getconf _NPROCESSORS_ONLN) ROOT=%s; set -e; %s"):format(root, command))
    assert(status == 0, ("%s\nended with status %d:\n%s%s"):format(command, status, out, err))
    return out
  end

  -- The job's picture must be a PNG, and its table must hold the spiral's g.
  local function check_job(command)
    local folder = run("mktemp -d $ROOT/job.XXXXXX"):match("[^\n]+")
    run(("cd %s; %s"):format(folder, command))
    assert.equal("PNG", run(("head -c 4 %s/spiral.png"):format(folder)):sub(2))
    local s = gfun.load(folder .. "/spiral.csv")
    local D = domain.new({ outside = family.spiral(10) })
    for _, k in ipairs({ #s // 2, #s }) do
      support.near(s.g[k], solve.g(D, s.r[k]), 1e-9)
    end
  end

  setup(function()
    root = support.shell("mktemp -d"):match("[^\n]+")
    run([[
      mkdir $ROOT/gfun
      tar -c --exclude=./build --exclude=./out --exclude=./.git . | tar -x -C $ROOT/gfun
      cd $ROOT/gfun
      git init -q && git add -A
      git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -q -m Test]])
  end)

  teardown(function()
    support.shell("rm -rf " .. root)
  end)

  it("works from the tarball, and make uninstall takes all away", function()
    local name, place = "gfun-" .. gfun.version, 'DESTDIR="$ROOT/a stage" PREFIX=/opt/g'
    local prefix = '"$ROOT/a stage/opt/g"'
    run(("make -C $ROOT/gfun dist; cd $ROOT; tar -xf gfun/%s.tar.gz; make -C %s install %s; rm -r %s")
      :format(name, name, place, name))
    check_job(("%s/bin/gfun %s/share/gfun/examples/spiral.lua"):format(prefix, prefix))
    assert.matches("^solve%.g%(", run(("cd /; %s/bin/gfun -e 'help(solve.g)'"):format(prefix)))
    assert.equal(gfun.version .. "\n",
      run(("cd /; LUA_CPATH=%s/lib/lua/5.4/?.so lua5.4 -l gfun -e 'print(gfun.version)'"):format(prefix)))
    assert.matches("^%.TH GFUN 1", run(("cat %s/share/man/man1/gfun.1"):format(prefix)))
    assert.equal("", run(("make -s -C $ROOT/gfun uninstall %s; find %s -type f"):format(place, prefix)))
  end)

  it("works through luarocks from a git URL, in stock Lua", function()
    local luarocks = "luarocks --lua-version 5.4 --tree $ROOT/rocks"
    run([[cd $ROOT; sed "s|git+file://[^\"]*|git+file://$ROOT/gfun|" gfun/*.rockspec >gfun-dev-1.rockspec; ]]
      .. luarocks .. " install gfun-dev-1.rockspec")
    check_job(([[eval "$(%s path)"; rock=$(%s show --rock-dir gfun)
      lua5.4 -l gfun -e 'setmetatable(_G, { __index = gfun })' $rock/examples/spiral.lua]])
      :format(luarocks, luarocks))
  end)
end)
