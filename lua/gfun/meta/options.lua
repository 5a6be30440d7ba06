---@meta
-- For editors. `make docs` writes this from the declared options.

---@class gfun.options.family.cantor
---@field from? gfun.point # one end of the interval (default 1)
---@field to? gfun.point # its other end (default 2)
---@field ratio? number|number[]|function # the share of an interval kept at each end (default 1/3); or `{ left, right }`; or a function that gives either for a level, where 1 is the coarsest

---@class gfun.options.family.dust
---@field seed? gfun.shape # the set of level 0, about 0 (default: the disk of radius 1/2)
---@field ratio? number # the size of each of the four copies (default 1/3)
---@field center? gfun.point # the centre of the dust (default 1.5)

---@class gfun.options.family.spiral
---@field radius? number # the radius of each disk (default 0.4)
---@field step? number # disk k lies k steps from 0 (default 1)
---@field turn? number # the share of a full turn from each disk to the next (default 1/n)
---@field seed? integer # puts the disks at random angles instead

---@class gfun.options.family.ring
---@field radius? number # the radius of each disk (default 1)
---@field distance? number # from 0 to each centre (default 5)

---@class gfun.options.family.lattice
---@field rows? integer # the number of rows (default n)
---@field spacing? number # between neighbouring centres (default 1)
---@field radius? number # the radius of each disk (default: a quarter of the spacing)
---@field part? gfun.shape # a shape about 0 to repeat instead of the disk
---@field center? gfun.point # the centre (default: on the real axis, the first column a spacing from 0)

---@class gfun.options.family.random
---@field seed? integer # the same seed gives the same set (default 1)
---@field kind? "disk"|"slit" # the parts; slits point in random directions (default "disk")
---@field radius? number # the radius of a disk, or half the length of a slit (default 0.25)
---@field gap? number # the least distance between parts, and from 0 (default radius / 2)
---@field side? number # of the square about 0 that holds the centres (default: roomy enough)

---@class gfun.options.family.comb
---@field from? gfun.point # the foot of the first tooth (default 1)
---@field to? gfun.point # the foot of the last (default 2)
---@field length? number # of the teeth, which point to the left of from → to (default 1)
---@field spine? boolean # whether a slit joins the feet (default true)

---@class gfun.options.family.koch
---@field center? gfun.point # the centre of the snowflake (default 0)
---@field radius? number # from the centre to the farthest points (default 1)
---@field filled? boolean # a polygon; or else the curve alone, as shared slits (default true)

---@class gfun.options.family.sierpinski
---@field kind? "gasket"|"carpet" # 3^level triangles, or 8^level squares (default "gasket")

---@class gfun.options.family.circle_domain
---@field angles? number[] # half the angle of each arc; pi makes a whole circle (default: k pi / n for arc k of n)

---@class gfun.options.domain.new
---@field outside? gfun.shape # the set that the domain lies outside
---@field inside? gfun.shape # one filled shape that it lies inside
---@field base? gfun.point # the basepoint (default 0)

---@class gfun.options.gfun.load
---@field decimal? "."|"," # the decimal mark (default: told from the numbers)

---@class gfun.options.map.riemann
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.map.circular
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.shape.polyline
---@field through? table # `{ [k] = point }` bends side k into the circular arc through the point

---@class gfun.options.shape.polygon
---@field through? table # `{ [k] = point }` bends side k into the circular arc through the point

---@class gfun.options.shape.curve
---@field closed? boolean # whether f(1) = f(0), and the curve is filled (default false)
---@field breaks? table # the increasing t at which the curve may have a corner or a cusp

---@class gfun.options.shape.read
---@field decimal? "."|"," # the decimal mark (default: told from the numbers)

---@class gfun.options.solve.g
---@field method? "green"|"neumann"|"walk" # the method (default "green")
---@field n? integer # for "neumann": the nodes on each curve (default: chosen from tol)
---@field walks? integer # for "walk": the number of walks (default 100000, or enough for tol if that is given)
---@field seed? integer # for "walk": the seed (default 1)
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.solve.h
---@field method? "green"|"neumann"|"walk" # the method (default "green")
---@field n? integer # for "neumann": the nodes on each curve (default: chosen from tol)
---@field walks? integer # for "walk": the number of walks (default 100000, or enough for tol if that is given)
---@field seed? integer # for "walk": the seed (default 1)
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.radii
---@field from? number # the first radius (default 0)
---@field to? number # the last radius
---@field n? integer # the number of radii, in equal steps (default: radii that draw the curve right)

---@class gfun.options.solve.sweep
---@field h? boolean # whether to compute h beside g (default false)
---@field checkpoint? string # a file that keeps each finished radius, and from which the same sweep resumes
---@field method? "green"|"neumann"|"walk" # the method (default "green")
---@field n? integer # for "neumann": the nodes on each curve (default: chosen from tol)
---@field walks? integer # for "walk": the number of walks (default 100000, or enough for tol if that is given)
---@field seed? integer # for "walk": the seed (default 1)
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.solve.field
---@field method? "green" # no other method answers this question
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.solve.dirichlet
---@field method? "green" # no other method answers this question
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.solve.green
---@field method? "green" # no other method answers this question
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.solve.measure
---@field method? "green" # no other method answers this question
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.solve.capacity
---@field method? "green" # no other method answers this question
---@field tol? number # the error allowed, from 1e-13 to 1e-2 (default 1e-10)
---@field threads? integer # the threads to use (default: all cores, or --threads); they do not change the digits

---@class gfun.options.solve.paths
---@field walks? integer # the number of paths (default 10)
---@field seed? integer # the seed (default 1)
---@field step? number # the longest step (default: a hundredth of the captured region's radius)

---@class gfun.options.sweep.save
---@field format? "csv"|"json" # the format (default: by the path's ending; CSV for a pipe or device)

---@class gfun.options.plot.curves
---@field file? string # a name that ends in .png, .svg or .pdf (default: draw in the terminal)
---@field title? string # plain text above the picture
---@field labels? string[] # plain text for the entries of the legend
---@field legend? "top left"|"top right"|"bottom left"|"bottom right"|"outside"|"below"|"none" # where the legend goes
---@field xlabel? string # plain text along the horizontal axis
---@field ylabel? string # plain text along the vertical axis
---@field xrange? number[] # `{ low, high }` of the horizontal axis
---@field yrange? number[] # `{ low, high }` of the vertical axis
---@field size? number[] # `{ width, height }` in inches
---@field dpi? number # the pixels in an inch of a PNG (default 200)
---@field log? "x"|"y"|"xy" # the axes that are logarithmic
---@field marks? boolean # whether to mark each point (default false)

---@class gfun.options.plot.domain
---@field file? string # a name that ends in .png, .svg or .pdf (default: draw in the terminal)
---@field title? string # plain text above the picture
---@field labels? string[] # plain text for the entries of the legend
---@field legend? "top left"|"top right"|"bottom left"|"bottom right"|"outside"|"below"|"none" # where the legend goes
---@field xlabel? string # plain text along the horizontal axis
---@field ylabel? string # plain text along the vertical axis
---@field xrange? number[] # `{ low, high }` of the horizontal axis
---@field yrange? number[] # `{ low, high }` of the vertical axis
---@field size? number[] # `{ width, height }` in inches
---@field dpi? number # the pixels in an inch of a PNG (default 200)
---@field r? number # the capture radius

---@class gfun.options.plot.field
---@field file? string # a name that ends in .png, .svg or .pdf (default: draw in the terminal)
---@field title? string # plain text above the picture
---@field labels? string[] # plain text for the entries of the legend
---@field legend? "top left"|"top right"|"bottom left"|"bottom right"|"outside"|"below"|"none" # where the legend goes
---@field xlabel? string # plain text along the horizontal axis
---@field ylabel? string # plain text along the vertical axis
---@field xrange? number[] # `{ low, high }` of the horizontal axis
---@field yrange? number[] # `{ low, high }` of the vertical axis
---@field size? number[] # `{ width, height }` in inches
---@field dpi? number # the pixels in an inch of a PNG (default 200)
---@field n? integer # the pixels along the longer side (default 400)
---@field levels? integer # the number of level lines (default 9)
---@field range? number[] # `{ low, high }` of the colours (default: that of the values)

---@class gfun.options.plot.map
---@field file? string # a name that ends in .png, .svg or .pdf (default: draw in the terminal)
---@field title? string # plain text above the picture
---@field labels? string[] # plain text for the entries of the legend
---@field legend? "top left"|"top right"|"bottom left"|"bottom right"|"outside"|"below"|"none" # where the legend goes
---@field xlabel? string # plain text along the horizontal axis
---@field ylabel? string # plain text along the vertical axis
---@field xrange? number[] # `{ low, high }` of the horizontal axis
---@field yrange? number[] # `{ low, high }` of the vertical axis
---@field size? number[] # `{ width, height }` in inches
---@field dpi? number # the pixels in an inch of a PNG (default 200)
---@field grid? "square"|"polar" # the grid; a polar one is about the base (default "square")
---@field lines? integer # the number of lines in each direction (default 24)
---@field urange? number[] # `{ low, high }` of the image's horizontal axis
---@field vrange? number[] # `{ low, high }` of its vertical axis

---@class gfun.options.plot.paths
---@field file? string # a name that ends in .png, .svg or .pdf (default: draw in the terminal)
---@field title? string # plain text above the picture
---@field labels? string[] # plain text for the entries of the legend
---@field legend? "top left"|"top right"|"bottom left"|"bottom right"|"outside"|"below"|"none" # where the legend goes
---@field xlabel? string # plain text along the horizontal axis
---@field ylabel? string # plain text along the vertical axis
---@field xrange? number[] # `{ low, high }` of the horizontal axis
---@field yrange? number[] # `{ low, high }` of the vertical axis
---@field size? number[] # `{ width, height }` in inches
---@field dpi? number # the pixels in an inch of a PNG (default 200)
