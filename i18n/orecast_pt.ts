<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="pt" sourcelanguage="en">
<extra-origin>model-translated</extra-origin>
<context>
<name>Orecast</name>
<message>
  <source>Getting started</source>
  <translation>Primeiros passos</translation>
</message>
<message>
  <source>Walker Lake demo</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate the Walker Lake data that ship with Orecast.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>It leaves the inputs, the realizations, an E-type map, a probability map and a picture of them all in one folder.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Realizations</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many realizations to draw.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Folder</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Where the files go.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>E-type</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Probability above 500</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Data</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Composite drillholes</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Turn collar, survey and assay tables into 3D samples of equal length.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The columns, the grades and the sign of the dips are worked out and reported. Whatever is left out or changed is listed, line by line, in the table of findings.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Where each hole starts: a point layer, or a table with coordinate columns.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Surveys</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Dip and azimuth at depths along each hole. Without it, holes follow the dip and azimuth in --collars, or are vertical.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Assays</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Grades between two depths along each hole.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Composite length</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths. With --bench-toe it is the bench height, in the unit of the coordinates.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Grades</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The fields to composite. By default all that hold numbers, except such as sample numbers.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lithology</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Rock types between two depths along each hole. It may be the same table as --intervals.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Rock field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the rock type, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>At a change of rock</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'break' starts a new composite there. 'majority' runs on, and gives each composite the rock that fills most of it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Top cut</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Assays above it are set to it before compositing: Cu=2.5,Au=10, or just a number if there is one grade.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Below detection limit</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>What a value such as &lt;0.01 becomes: half the limit, zero, the limit, or missing.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Negative values</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'detection' reads -0.01 as &lt;0.01, 'keep' as a true value, 'missing' as not measured. 'auto' decides between the first two for each field, and says how.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>More codes for a missing value</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Numbers that mean 'not measured', besides -99, -999, -9999 and 1e21.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Decimal mark</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Needed only when a table leaves open whether 1,234 is about one or about a thousand.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Text encoding</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The code page of a text table that is neither Unicode nor Western, such as cp1251.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>CRS of the coordinates</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For a table, or a layer with a wrong CRS: a code such as EPSG:28992, or 'none' for a mine grid.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Bench toe</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The elevation of any bench's floor. Give it to composite by benches, --length high.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Minimum coverage</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A composite has a grade only if this share of it, and of --length, is assayed. 0 keeps all the metal.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Dip convention</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Straight down is -90 in 'negative-down', 90 in 'positive-down' and 0 in 'from-vertical'. 'auto' takes the one of the first two in which most holes go down.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>North of the azimuths</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'auto' goes by a name such as Azimuth_True. Failing that, it is true north for collars in longitude and latitude, and otherwise the grid's.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Depth scale</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A unit of depth in the unit of the coordinates: 0.3048 for feet on a metric grid. By default 1, unless the columns' names give a unit, as in From_ft.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars: hole</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the hole's name, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars: X</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Overrides the geometry or the known column.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars: Y</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars: Z</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars: depth</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the hole's total depth, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars: dip</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the dip at the collar, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Collars: azimuth</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the azimuth at the collar, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Surveys: hole</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Surveys: depth</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the station's depth, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Surveys: dip</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the dip, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Surveys: azimuth</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the azimuth, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Assays: hole</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Assays: from</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the upper depth, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Assays: to</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the lower depth, if it is not recognised by its name.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lithology: hole</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lithology: from</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lithology: to</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Composites</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A 3D point at the middle of each composite, ready for the simulators.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Hole traces</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A 3D line along each hole.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Findings</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A table of what was wrong or unusual in the inputs, where, and what was done.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Decluster samples</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Weight samples by the ground that they stand for.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Drilling crowds the rich ground, so a plain mean overstates the grade. The simulators decluster by themselves; use this tool to see the weights or to tune them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples</source>
  <translation>Amostras</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Value</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with the grade.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Method</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'nearest' weights by the ground nearest each sample, 'cell' by the count in its cell. 'auto' is 'nearest', or 'cell' when --cell-size is given.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cell size</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One size, or smallest,largest to scan. By default from 1/50 to 1/2 of the samples' span.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>X field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Overrides the geometry or the recognised column.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Y field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Z field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Ignore elevations</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Work in 2D even if the samples have Z.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Sizes to scan</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many evenly spaced cell sizes to try.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Origin offsets</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many shifted origins the weights are averaged over.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Objective</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Keep the size with the minimum or the maximum mean. 'auto' takes the minimum if the crowded samples are the richer ones.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cell shape</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A cell's size along y, or along y,z, over its size along x. By default 1.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Weighted samples</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The samples with a weight field whose mean is 1.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Plot</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A map of the weights, the two histograms and, for cells, the mean against the size.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Declustered mean</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Plain mean</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Analysis</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Variogram</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Measure variograms and fit a model to them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>With the defaults it fits the model that a simulator would fit by itself. Use it to see that model against the data, to steer the fit, or to get a model file to edit.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Values</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A field of grades or of categories. Several grades get one joint model.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Transform</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'normal-scores' for Gaussian simulation, 'raw' for kriging, 'indicator' for categories. A text field, or a --cutoff, gives indicators by itself.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Indicator cutoffs</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Model the indicator of a grade above each of these.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Domains</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Polygons, a categorical raster or realizations of rock types. Each domain is treated apart, from its own samples. Cells outside all domains are nodata.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Domain name field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Polygons with one name form one domain. Without it, all polygons do.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Declustering</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How clustered samples are weighted. 'auto' takes nearest-neighbour weights.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Weight field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Your own declustering weights, used instead of --decluster.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Domain top field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The elevation of each polygon's top, in 3D.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Domain bottom field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The elevation of each polygon's bottom, in 3D.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples' domain field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The name of each sample's domain, to use instead of the domain at its place.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Domains only clip</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Use all samples everywhere, and let the domains only cut the result.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Model to check</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A model file, or realizations that record one, to hold against the data instead of fitting.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Drillhole field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Overrides the recognised column of drillhole names.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lag size</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The width of a distance class. The fit then uses only the pairs within --lags of them. By default each direction gets a size that shows its range.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Number of lags</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many distance classes to measure.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Azimuths to measure</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The directions of the plot and the table, clockwise from north. By default the model's axes. The fit always uses all directions.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Dips to measure</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One for all --azimuths or one for each, negative downward. By default 0.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Angle tolerance</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many degrees a pair may be off a direction; 90 takes all pairs. By default 22.5, and less along a long axis.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Bandwidth</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How far a pair may be off a direction's axis. By default there is no limit.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Shapes</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>spherical, exponential, gaussian or cubic: one for all structures, or one for each with commas between. By default they are chosen.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Number of structures</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many to fit besides the nugget. By default up to 3, as the data support them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Fixed nugget</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The nugget as a share of the total sill, such as 0.2. By default it is fitted.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Fixed angles</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The model's azimuth, or azimuth,dip,rake as in GSLIB. By default they are fitted.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Isotropic</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Fit the same range in all directions.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Variogram model</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The model file, which you can edit and give to a simulator as --variogram.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The experimental points with the model's curves, and the variogram map.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Experimental points</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A table of each lag's distance, pairs and gamma, and the model there.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Variogram map</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Gamma for every lag, as a raster with lag zero at (0, 0) and no CRS.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cumulants and connectivity</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Map third- and fourth-order spatial cumulants, and the connectivity of high and low values.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>They show the patterns that a variogram cannot. Give samples, a raster or realizations; or both samples and a grid, to compare them on one template.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Raster or ensemble</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A training image or any raster, or realizations, whose figures are averaged.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'normal-scores' takes out the skew of the histogram, so that only patterns that are not Gaussian remain.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Azimuths of the template</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Two or three directions, clockwise from north. By default east and north. The third is by default half-way between the two in 2D, and at right angles to both in 3D.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Variable</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The variable or band of --input, if it has several. Of rock types, the one to measure.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Dips of the template</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One for each of --azimuths, negative downward. By default 0.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One size, or one for each of the three directions. A sample may lie half a lag from its node. By default the template reaches past the range, in steps that the data resolve.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many steps to take along each direction. By default 12, or fewer if they would reach over half the data.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Percentiles of low and high values</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For connectivity: low values lie at or below the first, high ones at or above the second.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The cumulant maps, their replicates and the connectivity functions.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Third-order map</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The cumulant and its replicates. X and y are the lags along the first two directions.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Fourth-order map</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Like --third-order, with a level for each lag of the third direction.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Connectivity functions</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A table of the probability that high values, and low ones, are connected at each lag.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Contact analysis</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Tell whether a grade jumps or runs on across the contact of two rocks.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A hard contact calls for domains, and a soft one does not. The tool reads samples, realizations, or both, to see whether a simulation has kept what the samples show.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One or several grades. Without --samples, by default all those of --input.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Rock type field</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The rock of each sample. Without it, a sample takes its rock from --domains.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Between</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The names of two rocks, with a comma. By default the two that touch most.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulated grades, with their rock types in --domains.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Rock types</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Polygons, a categorical raster, or the realizations of rock types that --input filled.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The width of a distance class. By default the spacing of the samples or of the cells.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lags</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Table</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The points of the profiles and correlograms.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For each grade: its mean against the distance to the contact, the correlograms, and the scatter of the nearest pairs across it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Support line</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Find the line that bounds one grade by another.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A robust regression is shifted until all samples lie on one side of it. Given a line of your own, the tool finds the samples that break it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Two fields: the one that sets the limit, then the one that it bounds.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Constraint</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The side of the line on which the second value lies.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Slope</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Your own slope, such as 1 for a part of a total. By default fitted.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Intercept</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Your own intercept, with --slope. By default the line just bounds the samples.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples with margins</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The samples with their limit, their margin from it, and whether they break it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A scatter plot with the line, and the histogram of the margins.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Kriging</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Estimate a grade by kriging, and cross-validate the estimate.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Kriging gives one smooth map with its variance. Use it to check a variogram and a simulation's E-type.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'ordinary' finds the mean near each cell. 'simple' takes it from --mean.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Grid</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A raster whose cells are filled; its nodata cells are left out. Without it, a grid is laid over the data and reported.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One size, or x,y or x,y,z, in the units of the coordinates.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A file from the variogram tool, or a raster that records a model. Without it, a model is fitted and recorded.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Extent</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>xmin,ymin,xmax,ymax, in the samples' coordinates. By default that of the domains, or else of the samples.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Z range</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>bottom,top of a 3D grid. By default that of the domains, or else of the samples.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cell height</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The vertical cell size in 3D.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Topography</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>An elevation raster. Cells whose centre lies above it are nodata.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Search radii</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One radius, or major,minor in 2D, or major,minor,vertical in 3D. By default the search takes the shape of the spatial correlation.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Search angles</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The azimuth of the major radius, clockwise from north, or GSLIB's azimuth,dip,rake.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Mean</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For simple kriging. By default each domain's declustered mean.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Neighbours</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The most samples that inform a cell.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples per drillhole</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The most neighbours from one hole. By default a quarter of --neighbours in 3D.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Block discretization</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: estimate the mean of each cell, through so many points in it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cross-validation leaves out</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Each sample alone, or its whole drillhole. 'auto' takes holes if the samples name them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Threads</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many cores to use; all by default.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Estimate</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The kriged value of each cell.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Kriging variance</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The variance of each estimate's error.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cross-validation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Each sample with its estimate from the others, the error and the kriging deviation.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>High-order simulation</source>
  <translation>Simulação de alta ordem</translation>
</message>
<message>
  <source>Simulate a grade with the spatial patterns of a training image.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>High-order simulation draws each cell from a non-Gaussian distribution that is inferred from replicates of the cell's neighbourhood, in the samples and in the image. Realizations hold the samples exactly and follow their declustered histogram.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. Without samples the run is unconditional.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field to simulate.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Training image</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A raster with the patterns to reproduce, in any units: GeoTIFF, NetCDF, GSLIB or SGeMS text, a gridded table, or an ensemble. Without it, one is simulated from the samples.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cutoffs</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One or several cutoffs for the probability map. By default the ensemble's mean.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Effort</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>More effort compares more neighbours with more replicates. Thin connected bodies need 'high'.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Seed</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The same inputs and seed give the same realizations. A missing seed is drawn and recorded.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many cores to use; all by default. It does not change the result.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Basis</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The series that approximates the density: Legendre-like splines or Legendre polynomials.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Order</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The polynomials' highest degree: by default 3 for splines and 7 for Legendre.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Knots</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The number of the splines' inner knots.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Histogram</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Whose histogram the realizations follow. Without samples it is the image's.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Histogram control</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How hard each realization is steered to the histogram. At 0 the mean varies more between realizations, and may drift.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Leading statistics</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>With 'samples', their spatial statistics outrank the image's wherever they have enough replicates. With 'training-image', they only condition.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lag tolerance</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>By what share of its length a lag between samples may be off its class's middle.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>By how many degrees a lag between samples may be off its class's middle.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Superimpose the samples</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For an image of the same ground: write the samples and their weights into it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The most samples and simulated cells in a template. By default set by --effort.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Replicates</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many replicates are scanned for each cell. By default set by --effort.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Image scale</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'ground' keeps the size that patterns have on the ground: a finer image is thinned and a coarser one refused. 'cells' takes one cell of the image as one cell of the grid.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Image variable</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Which variable, column or band of the image to use, if it has several.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Image realization</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Which realization to use, if the image is an ensemble.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Image size</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz of a GSLIB image whose title does not give them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The ensemble file: .tif for GeoTIFF or .nc for NetCDF.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The mean of the realizations in each cell.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Probability above cutoff</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The share of realizations above each cutoff, from 0 to 1.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The seed that was used</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>High-order block simulation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate the mean grade of blocks with the spatial patterns of a training image.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Each block is drawn directly, given point samples and earlier blocks. The grid gives the blocks, and the image's cells are the points.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in a block. By default as many of the image's cells as fit, or else 4,4 and the composites in a block's height.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Joint high-order simulation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate several grades together, with the patterns and relations of training images.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Joint high-order simulation keeps the grades' joint cumulants, on points or on blocks. Realizations hold the samples exactly, and stay within the range of each histogram.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Two or more fields to simulate together. A sample may lack some of them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Training images</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A raster for each of --value, in that order and all on the same cells. Or one file with bands, columns or variables of those names.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Image variables</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The variable, column or band to use for each of --value, with commas between.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Limit of the total</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The most that the weighted sum of the grades may be, such as 100 for oxides.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Weights in the total</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One for each of --value, such as 1.43 to count Fe as Fe2O3, or 0 to leave a grade out. By default all 1.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'replicates' draws all grades of a cell from one place in the images. 'factors' decorrelates the grades and simulates each factor apart, as published.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Order of the joint cumulants</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The highest order that is decorrelated, plotted and checked.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the cells are blocks of so many points. By default they are points.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The unfolded joint cumulants of the grades, of their factors and of the realizations.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Build a training image</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Build a training image for high-order simulation.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>From exploration samples it simulates one within their domains. From blast holes it grids one. From any raster it makes one by rescaling, rotating and matching the histogram.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. With --source they give only the histogram.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Source raster</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A raster, such as a like deposit, whose patterns to take.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples are dense</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For blast holes: about one cell a sample, and nodata away from them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Scale</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How many times larger the patterns of --source become: one factor, or x,y or x,y,z.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Rotation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>By how many degrees --source is turned clockwise, after scaling.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Source variable</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Which variable, column or band of --source to use, if it has several.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Local azimuth</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A raster of the direction of continuity, in degrees clockwise from north. By default it follows the outlines of --domains.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Fixed anisotropy</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Do not let it follow the domains.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The image: .tif or .nc.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Variogram-based simulation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Sequential Gaussian simulation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate a grade from its histogram and variogram.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Sequential Gaussian simulation needs nothing but samples: it declusters them, takes their normal scores and fits a variogram.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The most samples and simulated cells that inform a cell.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Path</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One random path for all realizations, or one for each, which is many times slower.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Sampled cells</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'hold' gives a cell the value of its sample. 'simulate' draws the value at its centre, unless the sample is there. Either way samples condition from where they are.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A raster of the direction of continuity in each place, in degrees clockwise from north.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Anisotropy follows the domains</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Take the local azimuth from the outline of each of --domains.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'raw' simulates the values as they are, for a variable that is Gaussian already.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The mean of a raw or unconditional run. By default the declustered mean, or else 0.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lowest value</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Where the histogram's lower tail ends. By default at the lowest sample.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Highest value</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Where the histogram's upper tail ends. By default at the highest sample.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: simulate so many points in each cell, and store their average.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Sequential indicator simulation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate rock types or other categories.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Sequential indicator simulation kriges the probability of each category, with a variogram of its own. Give the result to a grade simulator as --domains to fill each rock with grades.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Category</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The field with names or whole-number codes.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cleaning</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Remove specks by giving each cell the likeliest category of a window 3, 5 or 7 cells wide. It never changes a sample.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'simple' leans on the global proportions far from samples, 'ordinary' on the local ones.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Proportions</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The share of each category, in the order of the codes or of the alphabet. By default the declustered shares.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Let the proportions drift</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Do not steer the average of the realizations to the proportions.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Category realizations</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Likeliest category</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The commonest category in each cell.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Probability of each category</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The share of realizations with each category.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Entropy</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How uncertain the category is, from 0 (certain) to 1 (all equally likely).</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cosimulation under inequality constraints</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate grades together, where one limits another.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Silica cannot exceed what iron leaves room for, nor soluble copper the total. The tool fits that line and a joint variogram model, and no simulated cell crosses the line.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Two or more fields, in the order of the hierarchy: first the one that sets the limit. A sample may lack some of them.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'below' or 'above' a line, or 'none': one word for all values after the first, or one for each, with commas.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Slopes</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Your own slope for all lines or for each, such as 1 for a part of a total. By default fitted.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Intercepts</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Your own intercept for all lines or for each, with --slope. By default a line just bounds the samples.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'stepwise' keeps the constraint, the histograms and the correlation. 'rejection' redraws what crosses the line, which bends the histogram. The other three are plain cokriging for comparison, and only count what crosses it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Bounded by</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For each value after the first, the earlier one that sets its limit. By default the first.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples beyond a given line</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'omit' takes the bounded value as not measured, 'clip' moves it onto the line, and 'stop' ends the run. The samples are listed either way.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Direct block simulation with MAF</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate several correlated grades straight on mining blocks.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The grades' normal scores are turned into min/max autocorrelation factors, each with a variogram of its own. Each block's points are drawn together and turned back into grades, and only their average is kept.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Variogram models</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A model file with the factors' models or with one joint model of the grades, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Lag window</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>shortest,longest: the horizontal distances at which the factors are made uncorrelated. By default the window that leaves the least correlation at all distances.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Height of the lag window</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>How far a pair in the window may differ in elevation. By default the samples' spacing.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in each block. By default 4,4 and as many levels as samples fit in its height, up to 4. With 1,1 the cells are points.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The most samples and simulated blocks that inform a block.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Each factor's correlation with the grades, its variograms and its cross-variograms.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Points of realization 1</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The points whose averages are the first realization.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Projection pursuit simulation (PPMT)</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate several grades whose relations are curved or bounded.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The projection pursuit multivariate transform turns the grades into independent Gaussian factors. Each is simulated with its own variogram, and the way back restores the scatter plots.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A model file with the factors' models, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Results</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Summarize realizations</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Map the mean, spread, quantiles and probabilities of an ensemble.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Each map is taken cell by cell over the realizations. The ensemble is read a window at a time, so it may be larger than memory. For categories, the E-type is the likeliest one, and each gets a probability.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Ensemble</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Realizations written by one of the simulators.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Percentiles</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Which quantiles to map, from 0 to 100. P10 has 10 % of the realizations below it.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Summarize this variable alone, not all.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Standard deviation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The standard deviation of the realizations in each cell.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Quantiles</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One layer for each of --percentiles.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Extract or export</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Take a variable, realization, level or vertical section out of an ensemble.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>It also reads summary maps, and writes a block model for other software as points, CSV, GSLIB or VTK.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Keep this variable alone.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Keep these realizations, or these layers of a summary, counted from 1.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Level</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Keep this level, counted from 1 at the bottom.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Elevation</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Keep the level that holds this elevation.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Vertical section</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>x1,y1,x2,y2 of a line. In the raster, x is the distance along it and y the elevation.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Raster</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>What was kept, as .tif or .nc. On the command line and in Python, any extension of --points or --block-model works here too.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Block centres</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>A point at the centre of each cell with data, with a field for each realization.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Block model file</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>By its extension: CSV, GSLIB text (.gslib, .dat) or VTK (.vtk).</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>All figures, as JSON</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>geostatistics, mining</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples to maps, high-order</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate a grade with the patterns of a training image, map its mean and its chance of exceeding a cutoff, and check the result in a report.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Cell size of the training image</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>One size, or x,y,z. A block must hold several of these cells.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Drillholes to blocks, high-order</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Composite the drillholes, simulate a training image from them, and simulate one grade on blocks. A report checks the blocks, and grade-tonnage curves sum them up.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples to maps of several grades, high-order</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate several grades together with the patterns and relations of training images, map them, and check the result in a report.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Drillholes to blocks of several grades, MAF</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Composite the drillholes and simulate correlated grades straight on blocks. A report checks the blocks, and grade-tonnage curves sum them up at cutoffs of the first grade.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Samples to rock types, then constrained grades</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Simulate the rock types, then fill each rock with grades of which the first limits the others. A report checks the grades, and grade-tonnage curves sum them up by rock.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Grade-tonnage table</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Grade-tonnage curves</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Block size</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{python}' does not start ({reason}). Choose another Python.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Orecast has no engine: '{python}' is older than Python {version}.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Orecast has no engine: '{python}' lacks {packages}.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The engine '{python}' ended without an answer (status {status}). If memory ran out, use larger cells. Otherwise: {remedy}</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>{format} files</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Selected domain polygons only</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Use only the polygons that are selected in the layer.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Run "Set up the engine" (orecast:setup) in the Processing toolbox, under Orecast. It is needed once.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Install Orecast's requirements.txt into it, or empty ORECAST_PYTHON and the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>There is no Python '{python}'. Correct or empty ORECAST_PYTHON, or the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation>Não existe o Python '{python}'. Corrija ou esvazie ORECAST_PYTHON, ou a configuração do Python em Opções, Processamento, Provedores, Orecast.</translation>
</message>
<message>
  <source>Orecast has no engine yet.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine. Save it as GeoTIFF, and use that.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine ({reason}). Save it as a GeoPackage, and use that.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Install one from python.org, or a newer QGIS, and choose it as the Python to build from.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Check the internet connection and QGIS's proxy settings, or give a folder of wheels.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Creating the environment</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Choose another Python.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Installing the packages</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Compiling and trying the engine</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{folder}' cannot be written ({reason}). Let running Orecast tools finish, check that the disk has 1 GB free, and try again.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{python}' comes without pip. On Debian or Ubuntu, install the package python3-venv; or choose another Python.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{python}' is no 64-bit Python {version} or later.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>This machine seems to have no 64-bit Python {version} or later.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{folder}' must hold wheels of all requirements for this system and Python.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The engine could not be set up.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The engine is made from {python}.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{layer}' refused a feature ({reason}). Write a GeoPackage.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Python of the engine (empty for the one that Orecast sets up)</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Set up the engine</source>
  <translation>Instalar o motor</translation>
</message>
<message>
  <source>Run this once before the other Orecast tools. It installs about 1 GB of Python packages in a folder of your QGIS profile, and tries them. It needs no administrator, and changes nothing in QGIS itself.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Folder of wheels</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>For a machine without internet: install from this folder alone.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Python to build from</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Python 3.10 or later. By default QGIS's own, or else one that is found.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The engine is ready.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The tools use '{python}' until ORECAST_PYTHON and its setting are empty.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>Run it again to repair or update the engine.</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>The engine's Python</source>
  <translation type="unfinished"></translation>
</message>
<message>
  <source>'{file}' cannot be read. Install the plugin again.</source>
  <translation type="unfinished"></translation>
</message>
</context>
</TS>
