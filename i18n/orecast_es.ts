<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="es" sourcelanguage="en">
<extra-origin>model-translated</extra-origin>
<context>
<name>Orecast</name>
<message>
  <source>Getting started</source>
  <translation>Primeros pasos</translation>
</message>
<message>
  <source>Drillholes to a resource report</source>
  <translation>De sondajes a informe de recursos</translation>
</message>
<message>
  <source>Go from drillhole tables to tonnes, grade and metal with their uncertainty, in one report.</source>
  <translation>Pasa de las tablas de sondajes a toneladas, ley y metal con su incertidumbre, en un solo informe.</translation>
</message>
<message>
  <source>It composites the holes, finds the mineralized domains, treats extreme grades, simulates, tests itself on hidden holes and classifies. The report gives each choice with its reason. Run it again in the same folder to resume, or to change a choice.</source>
  <translation>Composita los sondajes, halla los dominios mineralizados, trata las leyes extremas, simula, se pone a prueba con sondajes ocultos y clasifica. El informe da cada decisión con su motivo. Ejecútelo de nuevo en la misma carpeta para reanudar o para cambiar una decisión.</translation>
</message>
<message>
  <source>Collars</source>
  <translation>Collares</translation>
</message>
<message>
  <source>Where each hole starts: a point layer, or a table with coordinate columns.</source>
  <translation>Dónde empieza cada sondaje: una capa de puntos o una tabla con columnas de coordenadas.</translation>
</message>
<message>
  <source>Surveys</source>
  <translation>Desviaciones</translation>
</message>
<message>
  <source>Dip and azimuth at depths along each hole. Without it, holes follow the dip and azimuth in --collars, or are vertical.</source>
  <translation>Inclinación y azimut a distintas profundidades de cada sondaje. Sin esta tabla, los sondajes siguen la inclinación y el azimut de --collars, o son verticales.</translation>
</message>
<message>
  <source>Assays</source>
  <translation>Ensayos</translation>
</message>
<message>
  <source>Grades between two depths along each hole.</source>
  <translation>Leyes entre dos profundidades a lo largo de cada sondaje.</translation>
</message>
<message>
  <source>Lithology</source>
  <translation>Litología</translation>
</message>
<message>
  <source>Rock types between two depths along each hole. It may be the same table as --intervals.</source>
  <translation>Tipos de roca entre dos profundidades a lo largo de cada sondaje. Puede ser la misma tabla que --intervals.</translation>
</message>
<message>
  <source>Grades</source>
  <translation>Leyes</translation>
</message>
<message>
  <source>One or several fields. Several are simulated together, and the cutoffs apply to the first unless there is an --equivalent.</source>
  <translation>Uno o varios campos. Si son varios se simulan juntos, y las leyes de corte se aplican al primero salvo que haya --equivalent.</translation>
</message>
<message>
  <source>Cutoffs</source>
  <translation>Leyes de corte</translation>
</message>
<message>
  <source>One or several, in the units of the grade. The report leads with the first. By default the grade that best parts rich assays from poor, which is no economic cutoff.</source>
  <translation>Una o varias, en las unidades de la ley. El informe empieza por la primera. Por defecto, la ley que mejor separa los ensayos ricos de los pobres, que no es una ley de corte económica.</translation>
</message>
<message>
  <source>Density</source>
  <translation>Densidad</translation>
</message>
<message>
  <source>Dry bulk density in t/m3: a number, a formula of the grades, one for each domain as in lode=3.4;halo=2.8, or a field to simulate. By default that of the block model or of the assay table, or else 2.7.</source>
  <translation>Densidad aparente seca en t/m3: un número, una fórmula de las leyes, una por dominio como en lode=3.4;halo=2.8, o un campo que se simula. Por defecto la del modelo de bloques o de la tabla de ensayos, o si no 2.7.</translation>
</message>
<message>
  <source>Domains</source>
  <translation>Dominios</translation>
</message>
<message>
  <source>Your own mineralized domains, as wireframe solids or a block model. Without them, they are simulated from the logged rocks or from a grade shell.</source>
  <translation>Sus propios dominios mineralizados, como sólidos o modelo de bloques. Sin ellos, se simulan a partir de las rocas registradas o de una envolvente de ley.</translation>
</message>
<message>
  <source>Topography</source>
  <translation>Topografía</translation>
</message>
<message>
  <source>An elevation raster, a mesh, contours or points. Only the part of a cell under it counts.</source>
  <translation>Un ráster de elevación, una superficie triangulada, curvas de nivel o puntos. Solo cuenta la parte de una celda que queda debajo.</translation>
</message>
<message>
  <source>Topography from a mesh or points</source>
  <translation>Topografía de una superficie triangulada o de puntos</translation>
</message>
<message>
  <source>Grade units</source>
  <translation>Unidades de ley</translation>
</message>
<message>
  <source>One for all grades, or one for each, with commas: %, fraction, ppm, ppb, g/t or oz/st. By default they are those that the table states.</source>
  <translation>Una para todas las leyes, o una para cada una, con comas: %, fraction, ppm, ppb, g/t u oz/st. Por defecto son las que indica la tabla.</translation>
</message>
<message>
  <source>Unit of the coordinates</source>
  <translation>Unidad de las coordenadas</translation>
</message>
<message>
  <source>For holes without a CRS. 'auto' takes the unit that the tables state. If they state none it takes metres, unless long holes with assays of 5 or 10 point to feet.</source>
  <translation>Para sondajes sin SRC. 'auto' toma la unidad que indican las tablas. Si no indican ninguna toma metros, salvo que sondajes largos con ensayos de 5 o 10 apunten a pies.</translation>
</message>
<message>
  <source>Equivalent grade</source>
  <translation>Ley equivalente</translation>
</message>
<message>
  <source>One grade that stands for several, to which any cutoffs apply. Give a formula, such as: Cu + 0.9 * Au. Or give prices and recoveries for a net smelter return, such as: Cu: 4.1/lb 88%; Au: 2400/oz 70%.</source>
  <translation>Una ley que representa a varias, a la que se aplican las leyes de corte. Indique una fórmula, como: Cu + 0.9 * Au. O indique precios y recuperaciones para un retorno neto de fundición, como: Cu: 4.1/lb 88%; Au: 2400/oz 70%.</translation>
</message>
<message>
  <source>Condition</source>
  <translation>Condición</translation>
</message>
<message>
  <source>What ore must meet besides, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>Lo que además debe cumplir el mineral, por ejemplo: Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>Block size</source>
  <translation>Tamaño de bloque</translation>
</message>
<message>
  <source>One size or x,y,z of the blocks in which ore is told from waste. By default about a quarter of the hole spacing.</source>
  <translation>Un tamaño o x,y,z de los bloques en que se separa el mineral del estéril. Por defecto, cerca de un cuarto del espaciamiento de los sondajes.</translation>
</message>
<message>
  <source>Rock field</source>
  <translation>Campo de roca</translation>
</message>
<message>
  <source>The field with the rock type, if it is not recognised by its name.</source>
  <translation>El campo con el tipo de roca, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Mineralized rocks</source>
  <translation>Rocas mineralizadas</translation>
</message>
<message>
  <source>The logged codes of each domain, such as: lode=QV,BX;halo=ALT. All others are waste.</source>
  <translation>Los códigos registrados de cada dominio, como: veta=QV,BX;halo=ALT. Todos los demás son estéril.</translation>
</message>
<message>
  <source>Cutoff of a grade shell</source>
  <translation>Ley de corte de una envolvente</translation>
</message>
<message>
  <source>Draws the domain round the stretches of the holes that average at least this grade.</source>
  <translation>Traza el dominio alrededor de los tramos de sondaje que promedian al menos esta ley.</translation>
</message>
<message>
  <source>Top cut</source>
  <translation>Tope de ley (capping)</translation>
</message>
<message>
  <source>A grade or 'none', and for several grades their names too: Cu=2.5,Au=10. 'auto' cuts only if the richest hundredth of the mineralized composites holds over a tenth of their metal.</source>
  <translation>Una ley o 'none', y si hay varias leyes también sus nombres: Cu=2.5,Au=10. 'auto' recorta solo si la centésima parte más rica de los compósitos mineralizados tiene más de la décima parte de su metal.</translation>
</message>
<message>
  <source>Unassayed core</source>
  <translation>Testigo sin ensayar</translation>
</message>
<message>
  <source>'barren' gives it a grade of 0, and 'missing' leaves it out. 'auto' takes it as barren, except in a mineralized rock.</source>
  <translation>'barren' le da una ley de 0 y 'missing' lo omite. 'auto' lo toma como estéril, salvo en una roca mineralizada.</translation>
</message>
<message>
  <source>Composite length</source>
  <translation>Longitud del compósito</translation>
</message>
<message>
  <source>In the unit of the depths. By default the usual length of an assay, or a multiple of it.</source>
  <translation>En la unidad de las profundidades. Por defecto, el largo habitual de un ensayo o un múltiplo de él.</translation>
</message>
<message>
  <source>Method</source>
  <translation>Método</translation>
</message>
<message>
  <source>'auto' takes sgs for one grade, and cosim for several.</source>
  <translation>'auto' toma sgs para una ley y cosim para varias.</translation>
</message>
<message>
  <source>Realizations</source>
  <translation>Realizaciones</translation>
</message>
<message>
  <source>How many realizations to draw.</source>
  <translation>Cuántas realizaciones generar.</translation>
</message>
<message>
  <source>Seed</source>
  <translation>Semilla</translation>
</message>
<message>
  <source>The same inputs and seed give the same realizations. A missing seed is drawn and recorded.</source>
  <translation>Las mismas entradas y semilla dan las mismas realizaciones. Si falta la semilla, se sortea y se registra.</translation>
</message>
<message>
  <source>Below detection limit</source>
  <translation>Bajo el límite de detección</translation>
</message>
<message>
  <source>What a value such as &lt;0.01 becomes: half the limit, zero, the limit, or missing.</source>
  <translation>En qué se convierte un valor como &lt;0.01: la mitad del límite, cero, el límite o un valor faltante.</translation>
</message>
<message>
  <source>Negative values</source>
  <translation>Valores negativos</translation>
</message>
<message>
  <source>'detection' reads -0.01 as &lt;0.01, 'keep' as a true value, 'missing' as not measured. 'auto' decides between the first two for each field, and says how.</source>
  <translation>'detection' lee -0.01 como &lt;0.01, 'keep' como un valor real y 'missing' como no medido. 'auto' elige entre los dos primeros para cada campo e informa su elección.</translation>
</message>
<message>
  <source>More codes for a missing value</source>
  <translation>Otros códigos de valor faltante</translation>
</message>
<message>
  <source>Numbers that mean 'not measured', besides -99, -999, -9999 and 1e21.</source>
  <translation>Números que significan «no medido», además de -99, -999, -9999 y 1e21.</translation>
</message>
<message>
  <source>Fields to take as written</source>
  <translation>Campos que se toman tal como están escritos</translation>
</message>
<message>
  <source>Fields in which no code, unit, layout, zone, angle or slipped coordinate is looked for, with commas between them. Each such reading names the field that turns it off.</source>
  <translation>Campos en los que no se busca ningún código, unidad, disposición, huso, ángulo ni coordenada mal digitada, separados por comas. Cada una de esas lecturas nombra el campo que la desactiva.</translation>
</message>
<message>
  <source>Places far from the rest</source>
  <translation>Lugares lejos del resto</translation>
</message>
<message>
  <source>What becomes of a row that a typing slip, such as swapped x and y, may have misplaced. 'keep' only names it, 'mend' undoes the likely slip, and 'drop' leaves the row out.</source>
  <translation>Qué se hace con una fila que un error de escritura, como x e y intercambiadas, puede haber desplazado. 'keep' solo la señala, 'mend' deshace el error probable y 'drop' la excluye.</translation>
</message>
<message>
  <source>Decimal mark</source>
  <translation>Separador decimal</translation>
</message>
<message>
  <source>Needed only when a table leaves open whether 1,234 is about one or about a thousand.</source>
  <translation>Solo hace falta si una tabla no deja claro si 1,234 es cerca de uno o cerca de mil.</translation>
</message>
<message>
  <source>Text encoding</source>
  <translation>Codificación del texto</translation>
</message>
<message>
  <source>The code page of a text table that is neither Unicode nor Western, such as cp1251.</source>
  <translation>La página de códigos de una tabla de texto que no sea Unicode ni occidental, como cp1251.</translation>
</message>
<message>
  <source>CRS of the coordinates</source>
  <translation>SRC de las coordenadas</translation>
</message>
<message>
  <source>For a table, or a layer with a wrong CRS: a code such as EPSG:28992, or 'none' for a mine grid.</source>
  <translation>Para una tabla, o una capa con un SRC erróneo: un código como EPSG:28992, o 'none' para coordenadas locales de mina.</translation>
</message>
<message>
  <source>Domain name field</source>
  <translation>Campo de nombre del dominio</translation>
</message>
<message>
  <source>Polygons or blocks with one name form one domain. Without it, all polygons do.</source>
  <translation>Los polígonos o bloques con un mismo nombre forman un dominio. Sin él, lo forman todos los polígonos.</translation>
</message>
<message>
  <source>Dip convention</source>
  <translation>Convención de inclinación</translation>
</message>
<message>
  <source>Straight down is -90 in 'negative-down', 90 in 'positive-down' and 0 in 'from-vertical'. 'auto' takes the one of the first two in which most holes go down. 'all-down' ignores the sign.</source>
  <translation>La vertical hacia abajo es -90 en 'negative-down', 90 en 'positive-down' y 0 en 'from-vertical'. 'auto' toma, de las dos primeras, aquella en que la mayoría de los sondajes desciende. 'all-down' ignora el signo.</translation>
</message>
<message>
  <source>North of the azimuths</source>
  <translation>Norte de los azimuts</translation>
</message>
<message>
  <source>'auto' goes by a name such as Azimuth_True. Failing that, it is true north for collars in longitude and latitude, and otherwise the grid's.</source>
  <translation>'auto' se guía por un nombre como Azimuth_True. A falta de él, es el norte verdadero para collares en longitud y latitud, y el norte de cuadrícula en los demás casos.</translation>
</message>
<message>
  <source>Depth scale</source>
  <translation>Escala de profundidad</translation>
</message>
<message>
  <source>A unit of depth in the unit of the coordinates: 0.3048 for feet on a metric grid. By default 1, unless the columns' names give a unit, as in From_ft.</source>
  <translation>Una unidad de profundidad en la unidad de las coordenadas: 0.3048 para pies con coordenadas métricas. Por defecto 1, salvo que los nombres de las columnas indiquen una unidad, como en From_ft.</translation>
</message>
<message>
  <source>Collars: hole</source>
  <translation>Collares: sondaje</translation>
</message>
<message>
  <source>The field with the hole's name, if it is not recognised by its name.</source>
  <translation>El campo con el nombre del sondaje, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Collars: X</source>
  <translation>Collares: X</translation>
</message>
<message>
  <source>Overrides the geometry or the known column.</source>
  <translation>Prevalece sobre la geometría o la columna conocida.</translation>
</message>
<message>
  <source>Collars: Y</source>
  <translation>Collares: Y</translation>
</message>
<message>
  <source>Collars: Z</source>
  <translation>Collares: Z</translation>
</message>
<message>
  <source>Collars: depth</source>
  <translation>Collares: profundidad</translation>
</message>
<message>
  <source>The field with the hole's total depth, if it is not recognised by its name.</source>
  <translation>El campo con la profundidad total del sondaje, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Collars: dip</source>
  <translation>Collares: inclinación</translation>
</message>
<message>
  <source>The field with the dip at the collar, if it is not recognised by its name.</source>
  <translation>El campo con la inclinación en el collar, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Collars: azimuth</source>
  <translation>Collares: azimut</translation>
</message>
<message>
  <source>The field with the azimuth at the collar, if it is not recognised by its name.</source>
  <translation>El campo con el azimut en el collar, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Surveys: hole</source>
  <translation>Desviaciones: sondaje</translation>
</message>
<message>
  <source>Surveys: depth</source>
  <translation>Desviaciones: profundidad</translation>
</message>
<message>
  <source>The field with the station's depth, if it is not recognised by its name.</source>
  <translation>El campo con la profundidad de la estación, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Surveys: dip</source>
  <translation>Desviaciones: inclinación</translation>
</message>
<message>
  <source>The field with the dip, if it is not recognised by its name.</source>
  <translation>El campo con la inclinación, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Surveys: azimuth</source>
  <translation>Desviaciones: azimut</translation>
</message>
<message>
  <source>The field with the azimuth, if it is not recognised by its name.</source>
  <translation>El campo con el azimut, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Assays: hole</source>
  <translation>Ensayos: sondaje</translation>
</message>
<message>
  <source>Assays: from</source>
  <translation>Ensayos: desde</translation>
</message>
<message>
  <source>The field with the upper depth, if it is not recognised by its name.</source>
  <translation>El campo con la profundidad inicial, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Assays: to</source>
  <translation>Ensayos: hasta</translation>
</message>
<message>
  <source>The field with the lower depth, if it is not recognised by its name.</source>
  <translation>El campo con la profundidad final, si no se reconoce por su nombre.</translation>
</message>
<message>
  <source>Lithology: hole</source>
  <translation>Litología: sondaje</translation>
</message>
<message>
  <source>Lithology: from</source>
  <translation>Litología: desde</translation>
</message>
<message>
  <source>Lithology: to</source>
  <translation>Litología: hasta</translation>
</message>
<message>
  <source>Limits between grades</source>
  <translation>Límites entre leyes</translation>
</message>
<message>
  <source>'auto' finds the parts of a total, and oxides that add up to a whole. Or give 'none', or your own, such as: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</source>
  <translation>'auto' encuentra las partes de un total y los óxidos que suman un todo. O indique 'none', o los suyos, como: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</translation>
</message>
<message>
  <source>Cell size</source>
  <translation>Tamaño de celda</translation>
</message>
<message>
  <source>One size or x,y,z of the cells that make up a block. By default each axis follows the hole spacing and the thickness of the ore.</source>
  <translation>Un tamaño o x,y,z de las celdas que forman un bloque. Por defecto, cada eje sigue el espaciamiento de los sondajes y la potencia del mineral.</translation>
</message>
<message>
  <source>Reach</source>
  <translation>Distancia de influencia</translation>
</message>
<message>
  <source>Only ground within this distance of a hole is counted. By default it follows the local spacing of the holes.</source>
  <translation>Solo se cuenta el terreno a menos de esta distancia de un sondaje. Por defecto sigue el espaciamiento local de los sondajes.</translation>
</message>
<message>
  <source>Plane to follow</source>
  <translation>Plano a seguir</translation>
</message>
<message>
  <source>dip,dip direction in degrees, such as 70,120. By default the layering follows the intercepts.</source>
  <translation>manteo,dirección de manteo en grados, como 70,120. Por defecto, la estratificación sigue los interceptos.</translation>
</message>
<message>
  <source>Surface to follow</source>
  <translation>Superficie que seguir</translation>
</message>
<message>
  <source>An elevation raster, a mesh or points, such as a footwall. Continuity follows its folds.</source>
  <translation>Un ráster de elevación, una superficie triangulada o puntos, como una caja piso. La continuidad sigue sus pliegues.</translation>
</message>
<message>
  <source>Surface to follow from a mesh or points</source>
  <translation>Superficie que seguir, triangulada o de puntos</translation>
</message>
<message>
  <source>Block model</source>
  <translation>Modelo de bloques</translation>
</message>
<message>
  <source>A table of your own blocks, to be filled and given back with grades.</source>
  <translation>Una tabla de sus propios bloques, que se rellena y se devuelve con leyes.</translation>
</message>
<message>
  <source>Name of the deposit</source>
  <translation>Nombre del yacimiento</translation>
</message>
<message>
  <source>For the title of the report.</source>
  <translation>Para el título del informe.</translation>
</message>
<message>
  <source>Tonnes of ore a year</source>
  <translation>Toneladas de mineral al año</translation>
</message>
<message>
  <source>By default it follows from the tonnes of ore, by Taylor's rule for the life of a mine.</source>
  <translation>Por defecto se deduce de las toneladas de mineral, con la regla de Taylor para la vida de una mina.</translation>
</message>
<message>
  <source>Threads</source>
  <translation>Hilos</translation>
</message>
<message>
  <source>How many cores to use; all by default. It does not change the result.</source>
  <translation>Cuántos núcleos usar; por defecto, todos. No cambia el resultado.</translation>
</message>
<message>
  <source>Folder</source>
  <translation>Carpeta</translation>
</message>
<message>
  <source>Where the report, the maps and each step's files go.</source>
  <translation>Donde quedan el informe, los mapas y los archivos de cada paso.</translation>
</message>
<message>
  <source>The number of checks that failed</source>
  <translation>El número de verificaciones fallidas</translation>
</message>
<message>
  <source>The seed that was used</source>
  <translation>La semilla utilizada</translation>
</message>
<message>
  <source>Confidence classes</source>
  <translation>Categorías de confianza</translation>
</message>
<message>
  <source>Probability of ore</source>
  <translation>Probabilidad de mineral</translation>
</message>
<message>
  <source>Mean grade</source>
  <translation>Ley media</translation>
</message>
<message>
  <source>Hole traces</source>
  <translation>Trazas de sondajes</translation>
</message>
<message>
  <source>Composites</source>
  <translation>Compósitos</translation>
</message>
<message>
  <source>Resource report</source>
  <translation>Informe de recursos</translation>
</message>
<message>
  <source>Worked examples</source>
  <translation>Ejemplos resueltos</translation>
</message>
<message>
  <source>Try Orecast on examples that come with it.</source>
  <translation>Pruebe Orecast con los ejemplos que incluye.</translation>
</message>
<message>
  <source>One is a whole study of a small made-up zinc lode, from drillhole tables to a report. The other is a high-order simulation of the Walker Lake data. Inputs and results go into one folder.</source>
  <translation>Uno es el estudio completo de una pequeña veta de zinc inventada, desde las tablas de sondajes hasta el informe. El otro es una simulación de alto orden de los datos de Walker Lake. Las entradas y los resultados quedan en una carpeta.</translation>
</message>
<message>
  <source>Example</source>
  <translation>Ejemplo</translation>
</message>
<message>
  <source>'lode' is the made-up study, and 'walker' the simulation of Walker Lake.</source>
  <translation>'lode' es el estudio inventado y 'walker' la simulación de Walker Lake.</translation>
</message>
<message>
  <source>Where the files go.</source>
  <translation>Dónde se guardan los archivos.</translation>
</message>
<message>
  <source>E-type</source>
  <translation>E-type</translation>
</message>
<message>
  <source>Probability above 500</source>
  <translation>Probabilidad de superar 500</translation>
</message>
<message>
  <source>Data</source>
  <translation>Datos</translation>
</message>
<message>
  <source>Composite drillholes</source>
  <translation>Compositar sondajes</translation>
</message>
<message>
  <source>Turn collar, survey and assay tables into 3D samples of equal length.</source>
  <translation>Convierte tablas de collares, desviaciones y ensayos en muestras 3D de igual longitud.</translation>
</message>
<message>
  <source>The columns, the grades and the sign of the dips are worked out and reported. Whatever is left out or changed is listed, line by line, in the table of findings.</source>
  <translation>Las columnas, las leyes y el signo de las inclinaciones se deducen y se informan. Todo lo que se omite o se modifica figura, línea por línea, en la tabla de hallazgos.</translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths. With --bench-toe it is the bench height, in the unit of the coordinates.</source>
  <translation>La longitud de un compósito, en la unidad de las profundidades. Con --bench-toe es la altura de banco, en la unidad de las coordenadas.</translation>
</message>
<message>
  <source>The fields to composite. By default all that hold numbers, except such as sample numbers.</source>
  <translation>Los campos que se compositan. Por defecto, todos los que contienen números, salvo los números de muestra y similares.</translation>
</message>
<message>
  <source>At a change of rock</source>
  <translation>En un cambio de roca</translation>
</message>
<message>
  <source>'break' starts a new composite there. 'majority' runs on, and gives each composite the rock that fills most of it.</source>
  <translation>'break' inicia allí un compósito nuevo. 'majority' continúa y asigna a cada compósito la roca que ocupa su mayor parte.</translation>
</message>
<message>
  <source>Wireframe solids, polygons or a block model. Each composite is flagged with the domain at its middle.</source>
  <translation>Sólidos (wireframes), polígonos o un modelo de bloques. Cada compósito se marca con el dominio de su punto medio.</translation>
</message>
<message>
  <source>Assays above it are set to it before compositing: Cu=2.5,Au=10, or just a number if there is one grade.</source>
  <translation>Los ensayos que lo superan se reducen a él antes de compositar: Cu=2.5,Au=10, o solo un número si hay una sola ley.</translation>
</message>
<message>
  <source>'missing' leaves it out. 'barren' gives it a grade of 0. 'logged' keeps it without a grade, for simulating rock bodies, and makes a rock of core that was not logged either.</source>
  <translation>'missing' lo deja fuera. 'barren' le da una ley de 0. 'logged' lo conserva sin ley, para simular cuerpos de roca, y convierte en una roca aparte el testigo que tampoco fue logueado.</translation>
</message>
<message>
  <source>Density field</source>
  <translation>Campo de densidad</translation>
</message>
<message>
  <source>With it, the grades are averaged by mass and not by length.</source>
  <translation>Con él, las leyes se promedian por masa y no por longitud.</translation>
</message>
<message>
  <source>Bench toe</source>
  <translation>Pata del banco</translation>
</message>
<message>
  <source>The elevation of any bench's floor. Give it to composite by benches, --length high.</source>
  <translation>La cota del piso de cualquier banco. Indíquela para compositar por bancos, cuya altura es --length.</translation>
</message>
<message>
  <source>Minimum coverage</source>
  <translation>Cobertura mínima</translation>
</message>
<message>
  <source>A composite has a grade only if this share of it, and of --length, is assayed. 0 keeps all the metal.</source>
  <translation>Un compósito solo tiene ley si está ensayada esta fracción de él y de --length. 0 conserva todo el metal.</translation>
</message>
<message>
  <source>A 3D point at the middle of each composite, ready for the simulators.</source>
  <translation>Un punto 3D en el centro de cada compósito, listo para los simuladores.</translation>
</message>
<message>
  <source>A 3D line along each hole.</source>
  <translation>Una línea 3D a lo largo de cada sondaje.</translation>
</message>
<message>
  <source>Findings</source>
  <translation>Hallazgos</translation>
</message>
<message>
  <source>A table of what was wrong or unusual in the inputs, where, and what was done.</source>
  <translation>Una tabla de lo erróneo o inusual en las entradas, dónde estaba y qué se hizo.</translation>
</message>
<message>
  <source>Decluster samples</source>
  <translation>Desagrupar muestras</translation>
</message>
<message>
  <source>Weight samples by the ground that they stand for.</source>
  <translation>Pondera las muestras según el terreno que representan.</translation>
</message>
<message>
  <source>Drilling crowds the rich ground, so a plain mean overstates the grade. The simulators decluster by themselves; use this tool to see the weights or to tune them.</source>
  <translation>Los sondajes se concentran en las zonas ricas, por lo que la media simple sobrestima la ley. Los simuladores desagrupan por sí solos; use esta herramienta para ver o ajustar los pesos.</translation>
</message>
<message>
  <source>Samples</source>
  <translation>Muestras</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text.</source>
  <translation>Una capa de puntos o una tabla con columnas de coordenadas: CSV, Excel o texto GSLIB.</translation>
</message>
<message>
  <source>Value</source>
  <translation>Valor</translation>
</message>
<message>
  <source>The field with the grade.</source>
  <translation>El campo con la ley.</translation>
</message>
<message>
  <source>'nearest' weights by the ground nearest each sample, 'cell' by the count in its cell. 'auto' is 'nearest', or 'cell' when --cell-size is given.</source>
  <translation>'nearest' pondera según el terreno más cercano a cada muestra, y 'cell' según el número de muestras en su celda. 'auto' es 'nearest', o 'cell' si se indica --cell-size.</translation>
</message>
<message>
  <source>One size, or smallest,largest to scan. By default from 1/50 to 1/2 of the samples' span.</source>
  <translation>Un tamaño, o mínimo,máximo para probar varios. Por defecto, de 1/50 a 1/2 de la extensión de las muestras.</translation>
</message>
<message>
  <source>X field</source>
  <translation>Campo X</translation>
</message>
<message>
  <source>Overrides the geometry or the recognised column.</source>
  <translation>Prevalece sobre la geometría o la columna reconocida.</translation>
</message>
<message>
  <source>Y field</source>
  <translation>Campo Y</translation>
</message>
<message>
  <source>Z field</source>
  <translation>Campo Z</translation>
</message>
<message>
  <source>Ignore elevations</source>
  <translation>Ignorar las cotas</translation>
</message>
<message>
  <source>Work in 2D even if the samples have Z.</source>
  <translation>Trabaja en 2D aunque las muestras tengan Z.</translation>
</message>
<message>
  <source>Sizes to scan</source>
  <translation>Tamaños a probar</translation>
</message>
<message>
  <source>How many evenly spaced cell sizes to try.</source>
  <translation>Cuántos tamaños de celda equiespaciados probar.</translation>
</message>
<message>
  <source>Origin offsets</source>
  <translation>Desplazamientos del origen</translation>
</message>
<message>
  <source>How many shifted origins the weights are averaged over.</source>
  <translation>Sobre cuántos orígenes desplazados se promedian los pesos.</translation>
</message>
<message>
  <source>Objective</source>
  <translation>Objetivo</translation>
</message>
<message>
  <source>Keep the size with the minimum or the maximum mean. 'auto' takes the minimum if the crowded samples are the richer ones.</source>
  <translation>Conserva el tamaño con la media mínima o máxima. 'auto' toma la mínima si las muestras agrupadas son las más ricas.</translation>
</message>
<message>
  <source>Cell shape</source>
  <translation>Forma de la celda</translation>
</message>
<message>
  <source>A cell's size along y, or along y,z, over its size along x. By default 1.</source>
  <translation>El tamaño de una celda en y, o en y,z, dividido por su tamaño en x. Por defecto 1.</translation>
</message>
<message>
  <source>Weighted samples</source>
  <translation>Muestras ponderadas</translation>
</message>
<message>
  <source>The samples with a weight field whose mean is 1.</source>
  <translation>Las muestras con un campo de peso cuya media es 1.</translation>
</message>
<message>
  <source>Plot</source>
  <translation>Gráfico</translation>
</message>
<message>
  <source>A map of the weights, the two histograms and, for cells, the mean against the size.</source>
  <translation>Un mapa de los pesos, los dos histogramas y, con celdas, la media en función del tamaño.</translation>
</message>
<message>
  <source>Declustered mean</source>
  <translation>Media desagrupada</translation>
</message>
<message>
  <source>Plain mean</source>
  <translation>Media simple</translation>
</message>
<message>
  <source>Analysis</source>
  <translation>Análisis</translation>
</message>
<message>
  <source>Variogram</source>
  <translation>Variograma</translation>
</message>
<message>
  <source>Measure variograms and fit a model to them.</source>
  <translation>Calcula variogramas y les ajusta un modelo.</translation>
</message>
<message>
  <source>With the defaults it fits the model that a simulator would fit by itself. Use it to see that model against the data, to steer the fit, or to get a model file to edit.</source>
  <translation>Con los valores por defecto ajusta el modelo que un simulador ajustaría por sí solo. Úsela para comparar ese modelo con los datos, guiar el ajuste u obtener un archivo de modelo editable.</translation>
</message>
<message>
  <source>Values</source>
  <translation>Valores</translation>
</message>
<message>
  <source>A field of grades or of categories. Several grades get one joint model.</source>
  <translation>Un campo de leyes o de categorías. Varias leyes reciben un solo modelo conjunto.</translation>
</message>
<message>
  <source>Transform</source>
  <translation>Transformación</translation>
</message>
<message>
  <source>'normal-scores' for Gaussian simulation, 'raw' for kriging, 'indicator' for categories. A text field, or a --cutoff, gives indicators by itself.</source>
  <translation>'normal-scores' para simulación gaussiana, 'raw' para kriging, 'indicator' para categorías. Un campo de texto, o un valor en --cutoff, da indicadores automáticamente.</translation>
</message>
<message>
  <source>Indicator cutoffs</source>
  <translation>Leyes de corte de indicadores</translation>
</message>
<message>
  <source>Model the indicator of a grade above each of these.</source>
  <translation>Modela el indicador de que la ley supere cada una de ellas.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. Each domain is treated apart, from its own samples. Cells outside all domains are nodata.</source>
  <translation>Sólidos (archivos OBJ, STL, PLY, DXF, GOCAD o Surpac), polígonos, un modelo de bloques, un ráster categórico o realizaciones de tipos de roca. Cada dominio se trata aparte, con sus propias muestras. Las celdas fuera de todo dominio quedan sin datos.</translation>
</message>
<message>
  <source>Declustering</source>
  <translation>Desagrupamiento</translation>
</message>
<message>
  <source>How clustered samples are weighted. 'auto' takes polygonal weights.</source>
  <translation>Cómo se ponderan las muestras agrupadas. 'auto' usa pesos poligonales.</translation>
</message>
<message>
  <source>Weight field</source>
  <translation>Campo de peso</translation>
</message>
<message>
  <source>Your own declustering weights, used instead of --decluster.</source>
  <translation>Sus propios pesos de desagrupamiento, que se usan en lugar de --decluster.</translation>
</message>
<message>
  <source>Domain top field</source>
  <translation>Campo de techo del dominio</translation>
</message>
<message>
  <source>The elevation of each polygon's top, in 3D.</source>
  <translation>La cota del techo de cada polígono, en 3D.</translation>
</message>
<message>
  <source>Domain bottom field</source>
  <translation>Campo de piso del dominio</translation>
</message>
<message>
  <source>The elevation of each polygon's bottom, in 3D.</source>
  <translation>La cota del piso de cada polígono, en 3D.</translation>
</message>
<message>
  <source>Samples' domain field</source>
  <translation>Campo de dominio de las muestras</translation>
</message>
<message>
  <source>The name of each sample's domain, to use instead of the domain at its place.</source>
  <translation>El nombre del dominio de cada muestra, que se usa en lugar del dominio de su ubicación.</translation>
</message>
<message>
  <source>Domains only clip</source>
  <translation>Los dominios solo recortan</translation>
</message>
<message>
  <source>Use all samples everywhere, and let the domains only cut the result.</source>
  <translation>Usa todas las muestras en todas partes; los dominios solo recortan el resultado.</translation>
</message>
<message>
  <source>Model to check</source>
  <translation>Modelo a verificar</translation>
</message>
<message>
  <source>A model file, or realizations that record one, to hold against the data instead of fitting.</source>
  <translation>Un archivo de modelo, o realizaciones que registren uno, para compararlo con los datos en lugar de ajustar.</translation>
</message>
<message>
  <source>Drillhole field</source>
  <translation>Campo de sondaje</translation>
</message>
<message>
  <source>Overrides the recognised column of drillhole names.</source>
  <translation>Prevalece sobre la columna reconocida de nombres de sondaje.</translation>
</message>
<message>
  <source>Lag size</source>
  <translation>Tamaño del paso</translation>
</message>
<message>
  <source>The width of a distance class. The fit then uses only the pairs within --lags of them. By default each direction gets a size that shows its range.</source>
  <translation>El ancho de una clase de distancia. El ajuste usa entonces solo los pares que no excedan --lags. Por defecto, cada dirección recibe un tamaño que muestra su alcance.</translation>
</message>
<message>
  <source>Number of lags</source>
  <translation>Número de pasos</translation>
</message>
<message>
  <source>How many distance classes to measure.</source>
  <translation>Cuántas clases de distancia calcular.</translation>
</message>
<message>
  <source>Azimuths to measure</source>
  <translation>Azimuts a calcular</translation>
</message>
<message>
  <source>The directions of the plot and the table, clockwise from north. By default the model's axes. The fit always uses all directions.</source>
  <translation>Las direcciones del gráfico y de la tabla, en sentido horario desde el norte. Por defecto, los ejes del modelo. El ajuste siempre usa todas las direcciones.</translation>
</message>
<message>
  <source>Dips to measure</source>
  <translation>Inclinaciones a calcular</translation>
</message>
<message>
  <source>One for all --azimuths or one for each, negative downward. By default 0.</source>
  <translation>Una para todos los --azimuths o una para cada uno, negativa hacia abajo. Por defecto 0.</translation>
</message>
<message>
  <source>Angle tolerance</source>
  <translation>Tolerancia angular</translation>
</message>
<message>
  <source>How many degrees a pair may be off a direction; 90 takes all pairs. By default 22.5, and less along a long axis.</source>
  <translation>Cuántos grados puede desviarse un par de una dirección; 90 toma todos los pares. Por defecto 22.5, y menos a lo largo de un eje largo.</translation>
</message>
<message>
  <source>Bandwidth</source>
  <translation>Ancho de banda</translation>
</message>
<message>
  <source>How far a pair may be off a direction's axis. By default there is no limit.</source>
  <translation>Cuánto puede alejarse un par del eje de una dirección. Por defecto no hay límite.</translation>
</message>
<message>
  <source>Shapes</source>
  <translation>Tipos de estructura</translation>
</message>
<message>
  <source>spherical, exponential, gaussian or cubic: one for all structures, or one for each with commas between. By default they are chosen.</source>
  <translation>spherical, exponential, gaussian o cubic: uno para todas las estructuras, o uno para cada una, separados por comas. Por defecto se eligen automáticamente.</translation>
</message>
<message>
  <source>Number of structures</source>
  <translation>Número de estructuras</translation>
</message>
<message>
  <source>How many to fit besides the nugget. By default up to 3, as the data support them.</source>
  <translation>Cuántas ajustar además del efecto pepita. Por defecto hasta 3, según lo justifiquen los datos.</translation>
</message>
<message>
  <source>Fixed nugget</source>
  <translation>Efecto pepita fijo</translation>
</message>
<message>
  <source>The nugget as a share of the total sill, such as 0.2. By default it is fitted.</source>
  <translation>El efecto pepita como fracción de la meseta total, por ejemplo 0.2. Por defecto se ajusta.</translation>
</message>
<message>
  <source>Fixed angles</source>
  <translation>Ángulos fijos</translation>
</message>
<message>
  <source>The model's azimuth, or azimuth,dip,rake as in GSLIB. By default they are fitted.</source>
  <translation>El azimut del modelo, o azimut,inclinación,rake como en GSLIB. Por defecto se ajustan.</translation>
</message>
<message>
  <source>Isotropic</source>
  <translation>Isótropo</translation>
</message>
<message>
  <source>Fit the same range in all directions.</source>
  <translation>Ajusta el mismo alcance en todas las direcciones.</translation>
</message>
<message>
  <source>Variogram model</source>
  <translation>Modelo de variograma</translation>
</message>
<message>
  <source>The model file, which you can edit and give to a simulator as --variogram.</source>
  <translation>El archivo de modelo, que puede editar y entregar a un simulador como --variogram.</translation>
</message>
<message>
  <source>The experimental points with the model's curves, and the variogram map.</source>
  <translation>Los puntos experimentales con las curvas del modelo, y el mapa variográfico.</translation>
</message>
<message>
  <source>Experimental points</source>
  <translation>Puntos experimentales</translation>
</message>
<message>
  <source>A table of each lag's distance, pairs and gamma, and the model there.</source>
  <translation>Una tabla con la distancia, los pares y el gamma de cada paso, y el valor del modelo allí.</translation>
</message>
<message>
  <source>Variogram map</source>
  <translation>Mapa variográfico</translation>
</message>
<message>
  <source>Gamma for every lag, as a raster with lag zero at (0, 0) and no CRS.</source>
  <translation>Gamma para cada paso, como un ráster sin SRC y con el paso cero en (0, 0).</translation>
</message>
<message>
  <source>Cumulants and connectivity</source>
  <translation>Cumulantes y conectividad</translation>
</message>
<message>
  <source>Map third- and fourth-order spatial cumulants, and the connectivity of high and low values.</source>
  <translation>Mapea los cumulantes espaciales de tercer y cuarto orden, y la conectividad de los valores altos y bajos.</translation>
</message>
<message>
  <source>They show the patterns that a variogram cannot. Give samples, a raster or realizations; or both samples and a grid, to compare them on one template.</source>
  <translation>Muestran los patrones que un variograma no capta. Indique muestras, un ráster o realizaciones; o bien muestras y una grilla, para compararlas con una misma plantilla.</translation>
</message>
<message>
  <source>Raster or ensemble</source>
  <translation>Ráster o conjunto</translation>
</message>
<message>
  <source>A training image or any raster, or realizations, whose figures are averaged.</source>
  <translation>Una imagen de entrenamiento o cualquier ráster, o realizaciones, cuyos resultados se promedian.</translation>
</message>
<message>
  <source>'normal-scores' takes out the skew of the histogram, so that only patterns that are not Gaussian remain.</source>
  <translation>'normal-scores' elimina la asimetría del histograma, de modo que solo quedan los patrones no gaussianos.</translation>
</message>
<message>
  <source>Azimuths of the template</source>
  <translation>Azimuts de la plantilla</translation>
</message>
<message>
  <source>Two or three directions, clockwise from north. By default east and north. The third is by default half-way between the two in 2D, and at right angles to both in 3D.</source>
  <translation>Dos o tres direcciones, en sentido horario desde el norte. Por defecto, este y norte. La tercera queda por defecto a medio camino entre ambas en 2D, y perpendicular a ambas en 3D.</translation>
</message>
<message>
  <source>Variable</source>
  <translation>Variable</translation>
</message>
<message>
  <source>The variable or band of --input, if it has several. Of rock types, the one to measure.</source>
  <translation>La variable o banda de --input, si tiene varias. Con tipos de roca, el que se mide.</translation>
</message>
<message>
  <source>Dips of the template</source>
  <translation>Inclinaciones de la plantilla</translation>
</message>
<message>
  <source>One for each of --azimuths, negative downward. By default 0.</source>
  <translation>Una para cada uno de los --azimuths, negativa hacia abajo. Por defecto 0.</translation>
</message>
<message>
  <source>One size, or one for each of the three directions. A sample may lie half a lag from its node. By default the template reaches past the range, in steps that the data resolve.</source>
  <translation>Un tamaño, o uno para cada una de las tres direcciones. Una muestra puede estar a medio paso de su nodo. Por defecto, la plantilla supera el alcance, con pasos que los datos permiten resolver.</translation>
</message>
<message>
  <source>How many steps to take along each direction. By default 12, or fewer if they would reach over half the data.</source>
  <translation>Cuántos pasos dar en cada dirección. Por defecto 12, o menos si abarcaran más de la mitad de los datos.</translation>
</message>
<message>
  <source>Percentiles of low and high values</source>
  <translation>Percentiles de valores bajos y altos</translation>
</message>
<message>
  <source>For connectivity: low values lie at or below the first, high ones at or above the second.</source>
  <translation>Para la conectividad: los valores bajos son menores o iguales que el primero; los altos, mayores o iguales que el segundo.</translation>
</message>
<message>
  <source>The cumulant maps, their replicates and the connectivity functions.</source>
  <translation>Los mapas de cumulantes, sus réplicas y las funciones de conectividad.</translation>
</message>
<message>
  <source>Third-order map</source>
  <translation>Mapa de tercer orden</translation>
</message>
<message>
  <source>The cumulant and its replicates. X and y are the lags along the first two directions.</source>
  <translation>El cumulante y sus réplicas. X e y son los pasos en las dos primeras direcciones.</translation>
</message>
<message>
  <source>Fourth-order map</source>
  <translation>Mapa de cuarto orden</translation>
</message>
<message>
  <source>Like --third-order, with a level for each lag of the third direction.</source>
  <translation>Como --third-order, con un nivel por cada paso de la tercera dirección.</translation>
</message>
<message>
  <source>Connectivity functions</source>
  <translation>Funciones de conectividad</translation>
</message>
<message>
  <source>A table of the probability that high values, and low ones, are connected at each lag.</source>
  <translation>Una tabla de la probabilidad de que los valores altos, y los bajos, estén conectados en cada paso.</translation>
</message>
<message>
  <source>Contact analysis</source>
  <translation>Análisis de contacto</translation>
</message>
<message>
  <source>Tell whether a grade jumps or runs on across the contact of two rocks.</source>
  <translation>Indica si una ley salta o es continua a través del contacto entre dos rocas.</translation>
</message>
<message>
  <source>A hard contact calls for domains, and a soft one does not. The tool reads samples, realizations, or both, to see whether a simulation has kept what the samples show.</source>
  <translation>Un contacto duro requiere dominios; uno blando, no. La herramienta lee muestras, realizaciones o ambas, para ver si una simulación conservó lo que indican las muestras.</translation>
</message>
<message>
  <source>One or several grades. Without --samples, by default all those of --input.</source>
  <translation>Una o varias leyes. Sin --samples, por defecto todas las de --input.</translation>
</message>
<message>
  <source>Rock type field</source>
  <translation>Campo de tipo de roca</translation>
</message>
<message>
  <source>The rock of each sample. Without it, a sample takes its rock from --domains.</source>
  <translation>La roca de cada muestra. Sin este campo, cada muestra toma su roca de --domains.</translation>
</message>
<message>
  <source>Between</source>
  <translation>Entre</translation>
</message>
<message>
  <source>The names of two rocks, with a comma. By default the two that touch most.</source>
  <translation>Los nombres de dos rocas, separados por una coma. Por defecto, las dos con más contacto.</translation>
</message>
<message>
  <source>Simulated grades, with their rock types in --domains.</source>
  <translation>Leyes simuladas, con sus tipos de roca en --domains.</translation>
</message>
<message>
  <source>Rock types</source>
  <translation>Tipos de roca</translation>
</message>
<message>
  <source>Solids, polygons, a block model, a categorical raster, or the realizations of rock types that --input filled.</source>
  <translation>Sólidos, polígonos, un modelo de bloques, un ráster categórico o las realizaciones de tipos de roca que --input rellenó.</translation>
</message>
<message>
  <source>The width of a distance class. By default the spacing of the samples or of the cells.</source>
  <translation>El ancho de una clase de distancia. Por defecto, el espaciamiento de las muestras o de las celdas.</translation>
</message>
<message>
  <source>Lags</source>
  <translation>Pasos</translation>
</message>
<message>
  <source>Table</source>
  <translation>Tabla</translation>
</message>
<message>
  <source>The points of the profiles and correlograms.</source>
  <translation>Los puntos de los perfiles y los correlogramas.</translation>
</message>
<message>
  <source>For each grade: its mean against the distance to the contact, the correlograms, and the scatter of the nearest pairs across it.</source>
  <translation>Para cada ley: su media en función de la distancia al contacto, los correlogramas y la dispersión de los pares más cercanos a ambos lados de él.</translation>
</message>
<message>
  <source>Support line</source>
  <translation>Recta de soporte</translation>
</message>
<message>
  <source>Find the line that bounds one grade by another.</source>
  <translation>Busca la recta que acota una ley en función de otra.</translation>
</message>
<message>
  <source>A robust regression is shifted until all samples lie on one side of it. Given a line of your own, the tool finds the samples that break it.</source>
  <translation>Una regresión robusta se desplaza hasta que todas las muestras quedan a un mismo lado. Si indica su propia recta, la herramienta encuentra las muestras que la infringen.</translation>
</message>
<message>
  <source>Two fields: the one that sets the limit, then the one that it bounds.</source>
  <translation>Dos campos: el que fija el límite y luego el acotado por él.</translation>
</message>
<message>
  <source>Constraint</source>
  <translation>Restricción</translation>
</message>
<message>
  <source>The side of the line on which the second value lies.</source>
  <translation>El lado de la recta en que queda el segundo valor.</translation>
</message>
<message>
  <source>Slope</source>
  <translation>Pendiente</translation>
</message>
<message>
  <source>Your own slope, such as 1 for a part of a total. By default fitted.</source>
  <translation>Su propia pendiente, como 1 para una parte de un total. Por defecto se ajusta.</translation>
</message>
<message>
  <source>Intercept</source>
  <translation>Intercepto</translation>
</message>
<message>
  <source>Your own intercept, with --slope. By default the line just bounds the samples.</source>
  <translation>Su propio intercepto, junto con --slope. Por defecto, la recta acota justo las muestras.</translation>
</message>
<message>
  <source>Samples with margins</source>
  <translation>Muestras con márgenes</translation>
</message>
<message>
  <source>The samples with their limit, their margin from it, and whether they break it.</source>
  <translation>Las muestras con su límite, su margen respecto de él y si lo infringen.</translation>
</message>
<message>
  <source>A scatter plot with the line, and the histogram of the margins.</source>
  <translation>Un diagrama de dispersión con la recta, y el histograma de los márgenes.</translation>
</message>
<message>
  <source>Kriging</source>
  <translation>Kriging</translation>
</message>
<message>
  <source>Estimate a grade by kriging, and cross-validate the estimate.</source>
  <translation>Estima una ley por kriging y hace la validación cruzada de la estimación.</translation>
</message>
<message>
  <source>Kriging gives one smooth map with its variance. Use it to check a variogram and a simulation's E-type.</source>
  <translation>El kriging da un solo mapa suavizado, con su varianza. Úselo para verificar un variograma y el E-type de una simulación.</translation>
</message>
<message>
  <source>'ordinary' finds the mean near each cell. 'simple' takes it from --mean.</source>
  <translation>'ordinary' estima la media cerca de cada celda. 'simple' la toma de --mean.</translation>
</message>
<message>
  <source>Grid</source>
  <translation>Grilla</translation>
</message>
<message>
  <source>A raster whose cells are filled, or a block model as a table. Nodata cells and absent blocks are left out. Without it, a grid is laid over the data and reported.</source>
  <translation>Un ráster cuyas celdas se rellenan, o un modelo de bloques como tabla. Las celdas sin datos y los bloques ausentes quedan fuera. Sin él, se tiende una malla sobre los datos y se informa de ella.</translation>
</message>
<message>
  <source>Grid from a block model</source>
  <translation>Malla de un modelo de bloques</translation>
</message>
<message>
  <source>One size, or x,y or x,y,z, in the units of the coordinates.</source>
  <translation>Un tamaño, o x,y o x,y,z, en las unidades de las coordenadas.</translation>
</message>
<message>
  <source>A file from the variogram tool, or a raster that records a model. Without it, a model is fitted and recorded.</source>
  <translation>Un archivo de la herramienta Variograma, o un ráster que registre un modelo. Sin él, se ajusta y se registra un modelo.</translation>
</message>
<message>
  <source>Extent</source>
  <translation>Extensión</translation>
</message>
<message>
  <source>xmin,ymin,xmax,ymax, in the samples' coordinates. By default that of the domains, or else of the samples.</source>
  <translation>xmin,ymin,xmax,ymax, en las coordenadas de las muestras. Por defecto, la de los dominios o, si no hay, la de las muestras.</translation>
</message>
<message>
  <source>Z range</source>
  <translation>Intervalo Z</translation>
</message>
<message>
  <source>bottom,top of a 3D grid. By default that of the domains, or else of the samples.</source>
  <translation>piso,techo de una grilla 3D. Por defecto, el de los dominios o, si no hay, el de las muestras.</translation>
</message>
<message>
  <source>Cell height</source>
  <translation>Altura de celda</translation>
</message>
<message>
  <source>The vertical cell size in 3D.</source>
  <translation>El tamaño vertical de celda en 3D.</translation>
</message>
<message>
  <source>Grid azimuth</source>
  <translation>Acimut de la malla</translation>
</message>
<message>
  <source>Rotates the grid: the direction of its y axis, in degrees clockwise from north.</source>
  <translation>Rota la malla: la dirección de su eje y, en grados en sentido horario desde el norte.</translation>
</message>
<message>
  <source>Soft boundary</source>
  <translation>Límite blando</translation>
</message>
<message>
  <source>Samples within this distance outside a domain condition it too. By default none do. Contact analysis suggests a distance.</source>
  <translation>Las muestras a menos de esta distancia fuera de un dominio también lo condicionan. Por defecto ninguna lo hace. El análisis de contactos sugiere una distancia.</translation>
</message>
<message>
  <source>Only cells within this distance of a sample are filled. In 3D with no grid, extent or domains it is set by the spacing of the holes. Otherwise there is no limit by default.</source>
  <translation>Solo se llenan las celdas a esta distancia de una muestra o menos. En 3D, sin grilla, extensión ni dominios, lo fija el espaciamiento de los sondajes. En los demás casos no hay límite por defecto.</translation>
</message>
<message>
  <source>Search radii</source>
  <translation>Radios de búsqueda</translation>
</message>
<message>
  <source>One radius, or major,minor in 2D, or major,minor,vertical in 3D. By default the search takes the shape of the spatial correlation.</source>
  <translation>Un radio, o mayor,menor en 2D, o mayor,menor,vertical en 3D. Por defecto, la búsqueda toma la forma de la correlación espacial.</translation>
</message>
<message>
  <source>Search angles</source>
  <translation>Ángulos de búsqueda</translation>
</message>
<message>
  <source>The azimuth of the major radius, clockwise from north, or GSLIB's azimuth,dip,rake.</source>
  <translation>El azimut del radio mayor, en sentido horario desde el norte, o azimut,inclinación,rake de GSLIB.</translation>
</message>
<message>
  <source>Mean</source>
  <translation>Media</translation>
</message>
<message>
  <source>For simple kriging. By default each domain's declustered mean.</source>
  <translation>Para kriging simple. Por defecto, la media desagrupada de cada dominio.</translation>
</message>
<message>
  <source>Neighbours</source>
  <translation>Vecinos</translation>
</message>
<message>
  <source>The most samples that inform a cell.</source>
  <translation>El máximo de muestras que informan una celda.</translation>
</message>
<message>
  <source>Samples per drillhole</source>
  <translation>Muestras por sondaje</translation>
</message>
<message>
  <source>The most neighbours from one hole. By default a quarter of --neighbours in 3D.</source>
  <translation>El máximo de vecinos de un mismo sondaje. Por defecto, un cuarto de --neighbours en 3D.</translation>
</message>
<message>
  <source>Block discretization</source>
  <translation>Discretización del bloque</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: estimate the mean of each cell, through so many points in it.</source>
  <translation>nx,ny o nx,ny,nz: estima la media de cada celda con ese número de puntos en ella.</translation>
</message>
<message>
  <source>Cross-validation leaves out</source>
  <translation>La validación cruzada omite</translation>
</message>
<message>
  <source>Each sample alone, or its whole drillhole. 'auto' takes holes if the samples name them.</source>
  <translation>Cada muestra sola, o todo su sondaje. 'auto' toma los sondajes si las muestras los identifican.</translation>
</message>
<message>
  <source>How many cores to use; all by default.</source>
  <translation>Cuántos núcleos usar; por defecto, todos.</translation>
</message>
<message>
  <source>Estimate</source>
  <translation>Estimación</translation>
</message>
<message>
  <source>The kriged value of each cell.</source>
  <translation>El valor de cada celda estimado por kriging.</translation>
</message>
<message>
  <source>Kriging variance</source>
  <translation>Varianza de kriging</translation>
</message>
<message>
  <source>The variance of each estimate's error.</source>
  <translation>La varianza del error de cada estimación.</translation>
</message>
<message>
  <source>Cross-validation</source>
  <translation>Validación cruzada</translation>
</message>
<message>
  <source>Each sample with its estimate from the others, the error and the kriging deviation.</source>
  <translation>Cada muestra con su estimación a partir de las demás, el error y la desviación estándar de kriging.</translation>
</message>
<message>
  <source>High-order simulation</source>
  <translation>Simulación de alto orden</translation>
</message>
<message>
  <source>Simulate a grade with the spatial patterns of a training image.</source>
  <translation>Simula una ley con los patrones espaciales de una imagen de entrenamiento.</translation>
</message>
<message>
  <source>High-order simulation draws each cell from a non-Gaussian distribution that is inferred from replicates of the cell's neighbourhood, in the samples and in the image. Realizations hold the samples exactly and follow their declustered histogram.</source>
  <translation>La simulación de alto orden sortea cada celda de una distribución no gaussiana, inferida de réplicas de la vecindad de la celda en las muestras y en la imagen. Las realizaciones respetan exactamente las muestras y siguen su histograma desagrupado.</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. Without samples the run is unconditional.</source>
  <translation>Una capa de puntos o una tabla con columnas de coordenadas: CSV, Excel o texto GSLIB. Sin muestras, la simulación es no condicional.</translation>
</message>
<message>
  <source>The field to simulate.</source>
  <translation>El campo que se simula.</translation>
</message>
<message>
  <source>Training image</source>
  <translation>Imagen de entrenamiento</translation>
</message>
<message>
  <source>A raster with the patterns to reproduce, in any units: GeoTIFF, NetCDF, GSLIB or SGeMS text, a gridded table, or an ensemble. Without it, one is simulated from the samples.</source>
  <translation>Un ráster con los patrones a reproducir, en cualquier unidad: GeoTIFF, NetCDF, texto GSLIB o SGeMS, una tabla en grilla o un conjunto de realizaciones. Sin él, se simula una imagen a partir de las muestras.</translation>
</message>
<message>
  <source>One or several cutoffs for the probability map. By default the ensemble's mean.</source>
  <translation>Una o varias leyes de corte para el mapa de probabilidad. Por defecto, la media del conjunto.</translation>
</message>
<message>
  <source>Effort</source>
  <translation>Esfuerzo</translation>
</message>
<message>
  <source>More effort compares more neighbours with more replicates.</source>
  <translation>Un esfuerzo mayor compara más vecinos con más réplicas.</translation>
</message>
<message>
  <source>Memory (GB)</source>
  <translation>Memoria (GB)</translation>
</message>
<message>
  <source>The most memory to simulate with, in gigabytes; by default most of what is free. With less, fewer realizations are made at a time. It does not change the result.</source>
  <translation>La memoria máxima para simular, en gigabytes; por defecto, la mayor parte de la que está libre. Con menos, se generan menos realizaciones a la vez. No cambia el resultado.</translation>
</message>
<message>
  <source>Dask scheduler</source>
  <translation>Planificador de Dask</translation>
</message>
<message>
  <source>The address of a running Dask cluster to make the realizations on, such as tcp://server:8786. It does not change the result.</source>
  <translation>La dirección de un clúster de Dask en marcha en el que generar las realizaciones, como tcp://server:8786. No cambia el resultado.</translation>
</message>
<message>
  <source>Trend</source>
  <translation>Tendencia</translation>
</message>
<message>
  <source>'local' gives each place its own histogram, and 'none' one to each domain. 'auto' takes whichever forecasts hidden drillholes better. Or give the path of a raster, such as a mean grade or a geophysical model, for the histogram to follow.</source>
  <translation>'local' da a cada lugar su propio histograma, y 'none' uno a cada dominio. 'auto' toma el que mejor predice los sondajes ocultos. O indique la ruta de un ráster, como una ley media o un modelo geofísico, para que el histograma lo siga.</translation>
</message>
<message>
  <source>Distance of crowded holes</source>
  <translation>Distancia de sondajes muy próximos</translation>
</message>
<message>
  <source>Under a trend, no cell holds a sample that is closer than this to another hole. By default it is up to two cells, or 0 if you choose the cells.</source>
  <translation>Con tendencia, ninguna celda retiene una muestra que esté más cerca que esto de otro sondaje. Por defecto es de hasta dos celdas, o 0 si usted elige las celdas.</translation>
</message>
<message>
  <source>Take the histogram as certain</source>
  <translation>Tomar el histograma como cierto</translation>
</message>
<message>
  <source>Turn off the spatial bootstrap, which gives each realization its own draw of the histogram. The spread of totals is then too narrow.</source>
  <translation>Desactiva el bootstrap espacial, que da a cada realización su propio sorteo del histograma. La dispersión de los totales queda entonces demasiado estrecha.</translation>
</message>
<message>
  <source>Estimator</source>
  <translation>Estimador</translation>
</message>
<message>
  <source>'replicates' draws from the closest replicates, with kriging and steering. 'series' is the published one: it draws from an orthogonal series over all replicates, and is slower.</source>
  <translation>'replicates' sortea entre las réplicas más parecidas, con kriging y control del histograma. 'series' es el publicado: sortea de una serie ortogonal sobre todas las réplicas, y es más lento.</translation>
</message>
<message>
  <source>Basis</source>
  <translation>Base</translation>
</message>
<message>
  <source>The series that approximates the density: Legendre-like splines or Legendre polynomials.</source>
  <translation>La serie que aproxima la densidad: splines tipo Legendre o polinomios de Legendre.</translation>
</message>
<message>
  <source>Order</source>
  <translation>Orden</translation>
</message>
<message>
  <source>The polynomials' highest degree: by default 3 for splines, and for Legendre 7, or 16 with the estimator 'series'.</source>
  <translation>El grado más alto de los polinomios: por defecto 3 para splines, y para Legendre 7, o 16 con el estimador 'series'.</translation>
</message>
<message>
  <source>Knots</source>
  <translation>Nudos</translation>
</message>
<message>
  <source>The number of the splines' inner knots: by default 6, or 50 with the estimator 'series'.</source>
  <translation>El número de nudos interiores de los splines: por defecto 6, o 50 con el estimador 'series'.</translation>
</message>
<message>
  <source>Undamped series</source>
  <translation>Serie sin amortiguar</translation>
</message>
<message>
  <source>As in the papers, every neighbour takes the whole series, with its negative parts.</source>
  <translation>Como en los artículos, cada vecino toma la serie entera, con sus partes negativas.</translation>
</message>
<message>
  <source>Scale of the series</source>
  <translation>Escala de la serie</translation>
</message>
<message>
  <source>'ranks' expands the ranks of the values. 'linear' expands the values, as the papers do.</source>
  <translation>'ranks' desarrolla los rangos de los valores. 'linear' desarrolla los valores, como hacen los artículos.</translation>
</message>
<message>
  <source>Histogram</source>
  <translation>Histograma</translation>
</message>
<message>
  <source>Whose histogram the realizations follow. Without samples it is the image's.</source>
  <translation>Qué histograma siguen las realizaciones. Sin muestras, es el de la imagen.</translation>
</message>
<message>
  <source>Histogram control</source>
  <translation>Control del histograma</translation>
</message>
<message>
  <source>How hard each realization is steered to the histogram. At 0 the mean may drift.</source>
  <translation>Con qué fuerza se guía cada realización hacia el histograma. Con 0, la media puede desviarse.</translation>
</message>
<message>
  <source>Leading statistics</source>
  <translation>Estadísticas prioritarias</translation>
</message>
<message>
  <source>With 'samples', their spatial statistics outrank the image's wherever they have enough replicates. With 'training-image', or the estimator 'series', they only condition.</source>
  <translation>Con 'samples', sus estadísticas espaciales prevalecen sobre las de la imagen donde tienen réplicas suficientes. Con 'training-image', o el estimador 'series', solo condicionan.</translation>
</message>
<message>
  <source>Lag tolerance</source>
  <translation>Tolerancia del paso</translation>
</message>
<message>
  <source>By what share of its length a lag between samples may be off its class's middle.</source>
  <translation>En qué fracción de su longitud puede apartarse un paso entre muestras del centro de su clase.</translation>
</message>
<message>
  <source>By how many degrees a lag between samples may be off its class's middle.</source>
  <translation>En cuántos grados puede apartarse un paso entre muestras del centro de su clase.</translation>
</message>
<message>
  <source>Superimpose the samples</source>
  <translation>Superponer las muestras</translation>
</message>
<message>
  <source>For an image of the same ground: write the samples and their weights into it.</source>
  <translation>Para una imagen del mismo terreno: escribe en ella las muestras y sus pesos.</translation>
</message>
<message>
  <source>The most samples and simulated cells in a template. By default set by --effort.</source>
  <translation>El máximo de muestras y celdas simuladas en una plantilla. Por defecto lo fija --effort.</translation>
</message>
<message>
  <source>Replicates</source>
  <translation>Réplicas</translation>
</message>
<message>
  <source>How many replicates are scanned for each cell. By default set by --effort.</source>
  <translation>Cuántas réplicas se examinan para cada celda. Por defecto lo fija --effort.</translation>
</message>
<message>
  <source>Image scale</source>
  <translation>Escala de la imagen</translation>
</message>
<message>
  <source>'ground' keeps the size that patterns have on the ground: a finer image is thinned and a coarser one refused. 'cells' takes one cell of the image as one cell of the grid.</source>
  <translation>'ground' conserva el tamaño que los patrones tienen en el terreno: una imagen más fina se submuestrea y una más gruesa se rechaza. 'cells' toma una celda de la imagen como una celda de la grilla.</translation>
</message>
<message>
  <source>Image variable</source>
  <translation>Variable de la imagen</translation>
</message>
<message>
  <source>Which variable, column or band of the image to use, if it has several.</source>
  <translation>Qué variable, columna o banda de la imagen usar, si tiene varias.</translation>
</message>
<message>
  <source>Image realization</source>
  <translation>Realización de la imagen</translation>
</message>
<message>
  <source>Which realization to use, if the image is an ensemble.</source>
  <translation>Qué realización usar, si la imagen es un conjunto de realizaciones.</translation>
</message>
<message>
  <source>Image size</source>
  <translation>Tamaño de la imagen</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz of a GSLIB image whose title does not give them.</source>
  <translation>nx,ny o nx,ny,nz de una imagen GSLIB cuyo título no los indica.</translation>
</message>
<message>
  <source>Anisotropy follows the domains</source>
  <translation>La anisotropía sigue los dominios</translation>
</message>
<message>
  <source>Follow the walls of each solid, or the outline in plan of other domains. By default only thin 3D domains are followed, and only if hidden holes gain by it.</source>
  <translation>Sigue las paredes de cada sólido, o el contorno en planta de los demás dominios. Por defecto solo se siguen los dominios 3D delgados, y solo si los sondajes ocultos ganan con ello.</translation>
</message>
<message>
  <source>Fixed anisotropy</source>
  <translation>Anisotropía fija</translation>
</message>
<message>
  <source>Do not let it follow the domains.</source>
  <translation>Impide que siga los dominios.</translation>
</message>
<message>
  <source>The ensemble file: .tif for GeoTIFF or .nc for NetCDF.</source>
  <translation>El archivo del conjunto de realizaciones: .tif para GeoTIFF o .nc para NetCDF.</translation>
</message>
<message>
  <source>The mean of the realizations in each cell.</source>
  <translation>La media de las realizaciones en cada celda.</translation>
</message>
<message>
  <source>Probability above cutoff</source>
  <translation>Probabilidad de superar la ley de corte</translation>
</message>
<message>
  <source>The share of realizations above each cutoff, from 0 to 1.</source>
  <translation>La fracción de realizaciones que supera cada ley de corte, de 0 a 1.</translation>
</message>
<message>
  <source>High-order block simulation</source>
  <translation>Simulación de bloques de alto orden</translation>
</message>
<message>
  <source>Simulate the mean grade of blocks with the spatial patterns of a training image.</source>
  <translation>Simula la ley media de bloques con los patrones espaciales de una imagen de entrenamiento.</translation>
</message>
<message>
  <source>Each block is drawn directly, given point samples and earlier blocks. The grid gives the blocks, and the image's cells are the points.</source>
  <translation>Cada bloque se sortea directamente, condicionado a las muestras puntuales y a los bloques anteriores. La grilla define los bloques, y las celdas de la imagen son los puntos.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in a block. By default as many of the image's cells as fit, or else 4,4 and the composites in a block's height.</source>
  <translation>nx,ny o nx,ny,nz: los puntos de un bloque. Por defecto, tantas celdas de la imagen como quepan o, si no, 4,4 y los compósitos en la altura de un bloque.</translation>
</message>
<message>
  <source>Joint high-order simulation</source>
  <translation>Simulación conjunta de alto orden</translation>
</message>
<message>
  <source>Simulate several grades together, with the patterns and relations of training images.</source>
  <translation>Simula varias leyes a la vez, con los patrones y las relaciones de imágenes de entrenamiento.</translation>
</message>
<message>
  <source>Joint high-order simulation keeps the grades' joint cumulants, on points or on blocks. Realizations hold the samples exactly, and stay within the range of each histogram.</source>
  <translation>La simulación conjunta de alto orden conserva los cumulantes conjuntos de las leyes, en puntos o en bloques. Las realizaciones respetan exactamente las muestras y no salen del rango de cada histograma.</translation>
</message>
<message>
  <source>Two or more fields to simulate together. A sample may lack some of them.</source>
  <translation>Dos o más campos que se simulan juntos. A una muestra pueden faltarle algunos.</translation>
</message>
<message>
  <source>Training images</source>
  <translation>Imágenes de entrenamiento</translation>
</message>
<message>
  <source>A raster for each of --value, in that order and all on the same cells. Or one file with bands, columns or variables of those names.</source>
  <translation>Un ráster por cada campo de --value, en ese orden y todos con las mismas celdas. O un solo archivo con bandas, columnas o variables de esos nombres.</translation>
</message>
<message>
  <source>Image variables</source>
  <translation>Variables de la imagen</translation>
</message>
<message>
  <source>The variable, column or band to use for each of --value, with commas between.</source>
  <translation>La variable, columna o banda que se usa para cada campo de --value, separadas por comas.</translation>
</message>
<message>
  <source>Inequalities that every cell is to keep, with semicolons between them, such as: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</source>
  <translation>Desigualdades que toda celda debe cumplir, separadas por punto y coma, como: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</translation>
</message>
<message>
  <source>Limit of the total</source>
  <translation>Límite del total</translation>
</message>
<message>
  <source>The most that the weighted sum of the grades may be, such as 100 for oxides.</source>
  <translation>El máximo que puede alcanzar la suma ponderada de las leyes, como 100 para óxidos.</translation>
</message>
<message>
  <source>Weights in the total</source>
  <translation>Pesos en el total</translation>
</message>
<message>
  <source>One for each of --value, such as 1.43 to count Fe as Fe2O3, or 0 to leave a grade out. By default all 1.</source>
  <translation>Uno por cada campo de --value, como 1.43 para contar Fe como Fe2O3, o 0 para excluir una ley. Por defecto, todos 1.</translation>
</message>
<message>
  <source>'replicates' draws all grades of a cell from one place in the images. 'factors' decorrelates the grades and simulates each factor apart, as published.</source>
  <translation>'replicates' toma todas las leyes de una celda de un mismo lugar de las imágenes. 'factors' decorrelaciona las leyes y simula cada factor por separado, como en el método publicado.</translation>
</message>
<message>
  <source>Order of the joint cumulants</source>
  <translation>Orden de los cumulantes conjuntos</translation>
</message>
<message>
  <source>The highest order that is decorrelated, plotted and checked.</source>
  <translation>El orden máximo que se decorrelaciona, se grafica y se verifica.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the cells are blocks of so many points. By default they are points.</source>
  <translation>nx,ny o nx,ny,nz: las celdas son bloques con ese número de puntos. Por defecto son puntos.</translation>
</message>
<message>
  <source>The unfolded joint cumulants of the grades, of their factors and of the realizations.</source>
  <translation>Los cumulantes conjuntos desplegados de las leyes, de sus factores y de las realizaciones.</translation>
</message>
<message>
  <source>Build a training image</source>
  <translation>Crear una imagen de entrenamiento</translation>
</message>
<message>
  <source>Build a training image for high-order simulation.</source>
  <translation>Crea una imagen de entrenamiento para la simulación de alto orden.</translation>
</message>
<message>
  <source>From exploration samples it simulates one within their domains. From blast holes it grids one. From any raster it makes one by rescaling, rotating and matching the histogram.</source>
  <translation>Con muestras de exploración, la simula dentro de sus dominios. Con pozos de voladura, la crea llevándolos a una grilla. Con cualquier ráster, la crea escalándolo, rotándolo y ajustando el histograma.</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. With --source they give only the histogram.</source>
  <translation>Una capa de puntos o una tabla con columnas de coordenadas: CSV, Excel o texto GSLIB. Con --source, las muestras solo aportan el histograma.</translation>
</message>
<message>
  <source>Source raster</source>
  <translation>Ráster de origen</translation>
</message>
<message>
  <source>A raster, such as a like deposit, whose patterns to take.</source>
  <translation>Un ráster, por ejemplo de un yacimiento análogo, del que se toman los patrones.</translation>
</message>
<message>
  <source>Samples are dense</source>
  <translation>Las muestras son densas</translation>
</message>
<message>
  <source>For blast holes: about one cell a sample, and nodata away from them.</source>
  <translation>Para pozos de voladura: aproximadamente una celda por muestra, y sin datos lejos de ellas.</translation>
</message>
<message>
  <source>Scale</source>
  <translation>Escala</translation>
</message>
<message>
  <source>How many times larger the patterns of --source become: one factor, or x,y or x,y,z.</source>
  <translation>Cuántas veces se agrandan los patrones de --source: un factor, o x,y o x,y,z.</translation>
</message>
<message>
  <source>Rotation</source>
  <translation>Rotación</translation>
</message>
<message>
  <source>By how many degrees --source is turned clockwise, after scaling.</source>
  <translation>Cuántos grados se gira --source en sentido horario, después de escalar.</translation>
</message>
<message>
  <source>Source variable</source>
  <translation>Variable de origen</translation>
</message>
<message>
  <source>Which variable, column or band of --source to use, if it has several.</source>
  <translation>Qué variable, columna o banda de --source usar, si tiene varias.</translation>
</message>
<message>
  <source>Local azimuth</source>
  <translation>Azimut local</translation>
</message>
<message>
  <source>A raster of the direction of continuity, in degrees clockwise from north. By default it follows the outlines of --domains.</source>
  <translation>Un ráster de la dirección de continuidad, en grados en sentido horario desde el norte. Por defecto sigue los contornos de --domains.</translation>
</message>
<message>
  <source>The image: .tif or .nc.</source>
  <translation>La imagen: .tif o .nc.</translation>
</message>
<message>
  <source>Variogram-based simulation</source>
  <translation>Simulación basada en variogramas</translation>
</message>
<message>
  <source>Sequential Gaussian simulation</source>
  <translation>Simulación secuencial gaussiana</translation>
</message>
<message>
  <source>Simulate a grade from its histogram and variogram.</source>
  <translation>Simula una ley a partir de su histograma y su variograma.</translation>
</message>
<message>
  <source>Sequential Gaussian simulation needs nothing but samples: it declusters them, takes their normal scores and fits a variogram.</source>
  <translation>La simulación secuencial gaussiana solo necesita muestras: las desagrupa, las transforma en valores gaussianos y ajusta un variograma.</translation>
</message>
<message>
  <source>The most samples and simulated cells that inform a cell.</source>
  <translation>El máximo de muestras y celdas simuladas que informan una celda.</translation>
</message>
<message>
  <source>Path</source>
  <translation>Recorrido</translation>
</message>
<message>
  <source>One random path for all realizations, or one for each, which is many times slower.</source>
  <translation>Un recorrido aleatorio para todas las realizaciones, o uno para cada una, lo que es muchas veces más lento.</translation>
</message>
<message>
  <source>Sampled cells</source>
  <translation>Celdas muestreadas</translation>
</message>
<message>
  <source>'hold' gives a cell the value of its sample. 'simulate' draws the value at its centre, unless the sample is there. 'auto' holds, except under a trend where holes are closer than the default cells can tell apart.</source>
  <translation>'hold' da a una celda el valor de su muestra. 'simulate' sortea el valor en su centro, salvo que la muestra esté allí. 'auto' conserva la muestra, salvo con tendencia donde los sondajes están más juntos de lo que distinguen las celdas por defecto.</translation>
</message>
<message>
  <source>A raster of the direction of continuity in each place, in degrees clockwise from north.</source>
  <translation>Un ráster de la dirección de continuidad en cada lugar, en grados en sentido horario desde el norte.</translation>
</message>
<message>
  <source>'raw' simulates the values as they are, for a variable that is Gaussian already.</source>
  <translation>'raw' simula los valores tal cual, para una variable que ya es gaussiana.</translation>
</message>
<message>
  <source>The mean of a raw or unconditional run. By default the declustered mean, or else 0.</source>
  <translation>La media de una simulación sin transformación o no condicional. Por defecto, la media desagrupada o, si no hay, 0.</translation>
</message>
<message>
  <source>Lowest value</source>
  <translation>Valor mínimo</translation>
</message>
<message>
  <source>Where the histogram's lower tail ends. By default at the lowest sample.</source>
  <translation>Dónde termina la cola inferior del histograma. Por defecto, en la muestra más baja.</translation>
</message>
<message>
  <source>Highest value</source>
  <translation>Valor máximo</translation>
</message>
<message>
  <source>Where the histogram's upper tail ends. By default at the highest sample.</source>
  <translation>Dónde termina la cola superior del histograma. Por defecto, en la muestra más alta.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: simulate so many points in each cell, and store their average.</source>
  <translation>nx,ny o nx,ny,nz: simula ese número de puntos en cada celda y guarda su promedio.</translation>
</message>
<message>
  <source>Sequential indicator simulation</source>
  <translation>Simulación secuencial de indicadores</translation>
</message>
<message>
  <source>Simulate rock types or other categories.</source>
  <translation>Simula tipos de roca u otras categorías.</translation>
</message>
<message>
  <source>Sequential indicator simulation kriges the probability of each category, with a variogram of its own. Give the result to a grade simulator as --domains to fill each rock with grades.</source>
  <translation>La simulación secuencial de indicadores estima por kriging la probabilidad de cada categoría, con su propio variograma. Entregue el resultado a un simulador de leyes como --domains para simular las leyes de cada roca.</translation>
</message>
<message>
  <source>Category</source>
  <translation>Categoría</translation>
</message>
<message>
  <source>The field with names or whole-number codes.</source>
  <translation>El campo con nombres o códigos enteros.</translation>
</message>
<message>
  <source>Cleaning</source>
  <translation>Limpieza</translation>
</message>
<message>
  <source>Remove specks by giving each cell the likeliest category of a window 3, 5 or 7 cells wide. It never changes a sample.</source>
  <translation>Elimina celdas aisladas dando a cada celda la categoría más probable de una ventana de 3, 5 o 7 celdas de ancho. Nunca cambia una muestra.</translation>
</message>
<message>
  <source>'simple' leans on the global proportions far from samples, 'ordinary' on the local ones.</source>
  <translation>Lejos de las muestras, 'simple' se apoya en las proporciones globales y 'ordinary' en las locales.</translation>
</message>
<message>
  <source>Proportions</source>
  <translation>Proporciones</translation>
</message>
<message>
  <source>The share of each category, in the order of the codes or of the alphabet. By default the declustered shares.</source>
  <translation>La proporción de cada categoría, en el orden de los códigos o en orden alfabético. Por defecto, las proporciones desagrupadas.</translation>
</message>
<message>
  <source>Let the proportions drift</source>
  <translation>Dejar libres las proporciones</translation>
</message>
<message>
  <source>Do not steer the average of the realizations to the proportions.</source>
  <translation>No guía el promedio de las realizaciones hacia las proporciones.</translation>
</message>
<message>
  <source>Category realizations</source>
  <translation>Realizaciones de categorías</translation>
</message>
<message>
  <source>Likeliest category</source>
  <translation>Categoría más probable</translation>
</message>
<message>
  <source>The commonest category in each cell.</source>
  <translation>La categoría más frecuente en cada celda.</translation>
</message>
<message>
  <source>Probability of each category</source>
  <translation>Probabilidad de cada categoría</translation>
</message>
<message>
  <source>The share of realizations with each category.</source>
  <translation>La fracción de realizaciones con cada categoría.</translation>
</message>
<message>
  <source>Entropy</source>
  <translation>Entropía</translation>
</message>
<message>
  <source>How uncertain the category is, from 0 (certain) to 1 (all equally likely).</source>
  <translation>Cuán incierta es la categoría, de 0 (segura) a 1 (todas igual de probables).</translation>
</message>
<message>
  <source>Simulate rock bodies</source>
  <translation>Simular cuerpos de roca</translation>
</message>
<message>
  <source>Simulate rock bodies from logged codes, with the doubt in their volume.</source>
  <translation>Simula cuerpos de roca a partir de los códigos del logueo, con la duda sobre su volumen.</translation>
</message>
<message>
  <source>The logs are continued between the holes, along a layering that bends with the intercepts. Give the result to a grade simulator as --domains.</source>
  <translation>Los registros se prolongan entre los sondajes, a lo largo de una estratificación que se curva con los interceptos. Entregue el resultado a un simulador de leyes como --domains.</translation>
</message>
<message>
  <source>Rock or grade field</source>
  <translation>Campo de roca o de ley</translation>
</message>
<message>
  <source>The field with the logged codes, or with --shell-cutoff a grade.</source>
  <translation>El campo con los códigos del logueo o, con --shell-cutoff, una ley.</translation>
</message>
<message>
  <source>Groups</source>
  <translation>Grupos</translation>
</message>
<message>
  <source>Codes to join, such as: ore=BX,VN;waste=*. A * stands for all other codes.</source>
  <translation>Códigos que unir, por ejemplo: ore=BX,VN;waste=*. Un * representa todos los demás códigos.</translation>
</message>
<message>
  <source>Without logs: the body is the stretches of the holes that average at least this grade.</source>
  <translation>Sin logueo: el cuerpo son los tramos de los sondajes que promedian al menos esta ley.</translation>
</message>
<message>
  <source>Minimum length</source>
  <translation>Longitud mínima</translation>
</message>
<message>
  <source>The shortest stretch of a grade shell, and of waste within it. By default three samples.</source>
  <translation>El tramo más corto de una envolvente de leyes, y del estéril dentro de ella. Por defecto, tres muestras.</translation>
</message>
<message>
  <source>Layered rocks</source>
  <translation>Rocas estratificadas</translation>
</message>
<message>
  <source>The rocks whose intercepts set the layering, with commas. 'auto' takes all but the commonest, and 'none' makes all directions alike.</source>
  <translation>Las rocas cuyos interceptos fijan la estratificación, con comas. 'auto' toma todas menos la más común, y 'none' hace iguales todas las direcciones.</translation>
</message>
<message>
  <source>Solids</source>
  <translation>Sólidos</translation>
</message>
<message>
  <source>A closed wireframe of each rock, round its likeliest cells and with its mean volume.</source>
  <translation>Un sólido cerrado de cada roca, en torno a sus celdas más probables y con su volumen medio.</translation>
</message>
<message>
  <source>Cosimulation under inequality constraints</source>
  <translation>Cosimulación con restricciones de desigualdad</translation>
</message>
<message>
  <source>Simulate grades together, where one limits another.</source>
  <translation>Simula conjuntamente leyes de las que una limita a otra.</translation>
</message>
<message>
  <source>Silica cannot exceed what iron leaves room for, nor soluble copper the total. The tool fits that line and a joint variogram model, and no simulated cell crosses the line.</source>
  <translation>La sílice no puede superar lo que deja el hierro, ni el cobre soluble al total. La herramienta ajusta esa recta y un modelo de variograma conjunto, y ninguna celda simulada cruza la recta.</translation>
</message>
<message>
  <source>Two or more fields, in the order of the hierarchy: first the one that sets the limit. A sample may lack some of them.</source>
  <translation>Dos o más campos, en orden jerárquico: primero el que fija el límite. A una muestra pueden faltarle algunos.</translation>
</message>
<message>
  <source>'below' or 'above' a line, or 'none': one word for all values after the first, or one for each, with commas.</source>
  <translation>'below' (bajo una recta), 'above' (sobre ella) o 'none': una palabra para todos los valores después del primero, o una para cada uno, con comas.</translation>
</message>
<message>
  <source>Slopes</source>
  <translation>Pendientes</translation>
</message>
<message>
  <source>Your own slope for all lines or for each, such as 1 for a part of a total. By default fitted.</source>
  <translation>Su propia pendiente para todas las rectas o para cada una, como 1 para una parte de un total. Por defecto se ajusta.</translation>
</message>
<message>
  <source>Intercepts</source>
  <translation>Interceptos</translation>
</message>
<message>
  <source>Your own intercept for all lines or for each, with --slope. By default a line just bounds the samples.</source>
  <translation>Su propio intercepto para todas las rectas o para cada una, junto con --slope. Por defecto, cada recta acota justo las muestras.</translation>
</message>
<message>
  <source>'stepwise' keeps the constraint, the histograms and the correlation. 'rejection' redraws what crosses the line, which bends the histogram. The other three are plain cokriging for comparison, and only count what crosses it.</source>
  <translation>'stepwise' conserva la restricción, los histogramas y la correlación. 'rejection' vuelve a sortear lo que cruza la recta, lo que deforma el histograma. Los otros tres son cokriging sin restricción, para comparar, y solo cuentan lo que la cruza.</translation>
</message>
<message>
  <source>Bounded by</source>
  <translation>Acotado por</translation>
</message>
<message>
  <source>For each value after the first, the earlier one that sets its limit. By default the first.</source>
  <translation>Para cada valor después del primero, el valor anterior que fija su límite. Por defecto, el primero.</translation>
</message>
<message>
  <source>Samples beyond a given line</source>
  <translation>Muestras que cruzan una recta dada</translation>
</message>
<message>
  <source>'omit' takes the bounded value as not measured, 'clip' moves it onto the line, and 'stop' ends the run. The samples are listed either way.</source>
  <translation>'omit' trata el valor acotado como no medido, 'clip' lo lleva a la recta y 'stop' detiene la ejecución. En todos los casos se listan las muestras.</translation>
</message>
<message>
  <source>Direct block simulation with MAF</source>
  <translation>Simulación directa de bloques con MAF</translation>
</message>
<message>
  <source>Simulate several correlated grades straight on mining blocks.</source>
  <translation>Simula varias leyes correlacionadas directamente en bloques mineros.</translation>
</message>
<message>
  <source>The grades' normal scores are turned into min/max autocorrelation factors, each with a variogram of its own. Each block's points are drawn together and turned back into grades, and only their average is kept.</source>
  <translation>Los valores gaussianos de las leyes se convierten en factores de autocorrelación mín./máx., cada uno con su propio variograma. Los puntos de cada bloque se sortean juntos y se reconvierten en leyes, y solo se conserva su promedio.</translation>
</message>
<message>
  <source>Variogram models</source>
  <translation>Modelos de variograma</translation>
</message>
<message>
  <source>A model file with the factors' models or with one joint model of the grades, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation>Un archivo con los modelos de los factores o con un modelo conjunto de las leyes, o realizaciones que los registren. Sin él, se ajusta y se registra el modelo de cada factor.</translation>
</message>
<message>
  <source>Lag window</source>
  <translation>Ventana de pasos</translation>
</message>
<message>
  <source>shortest,longest: the horizontal distances at which the factors are made uncorrelated. By default the window that leaves the least correlation at all distances.</source>
  <translation>mínima,máxima: las distancias horizontales a las que se decorrelacionan los factores. Por defecto, la ventana que deja la menor correlación a todas las distancias.</translation>
</message>
<message>
  <source>Height of the lag window</source>
  <translation>Altura de la ventana de pasos</translation>
</message>
<message>
  <source>How far a pair in the window may differ in elevation. By default the samples' spacing.</source>
  <translation>Cuánto puede diferir en cota un par de la ventana. Por defecto, el espaciamiento de las muestras.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in each block. By default 4,4 and as many levels as samples fit in its height, up to 4. With 1,1 the cells are points.</source>
  <translation>nx,ny o nx,ny,nz: los puntos de cada bloque. Por defecto 4,4 y tantos niveles como muestras quepan en su altura, hasta 4. Con 1,1 las celdas son puntos.</translation>
</message>
<message>
  <source>The most samples and simulated blocks that inform a block.</source>
  <translation>El máximo de muestras y bloques simulados que informan un bloque.</translation>
</message>
<message>
  <source>Each factor's correlation with the grades, its variograms and its cross-variograms.</source>
  <translation>La correlación de cada factor con las leyes, sus variogramas y sus variogramas cruzados.</translation>
</message>
<message>
  <source>Points of realization 1</source>
  <translation>Puntos de la realización 1</translation>
</message>
<message>
  <source>The points whose averages are the first realization.</source>
  <translation>Los puntos cuyos promedios son la primera realización.</translation>
</message>
<message>
  <source>Projection pursuit simulation (PPMT)</source>
  <translation>Simulación por búsqueda de proyecciones (PPMT)</translation>
</message>
<message>
  <source>Simulate several grades whose relations are curved or bounded.</source>
  <translation>Simula varias leyes cuyas relaciones son curvas o acotadas.</translation>
</message>
<message>
  <source>The projection pursuit multivariate transform turns the grades into independent Gaussian factors. Each is simulated with its own variogram, and the way back restores the scatter plots.</source>
  <translation>La transformación multivariable por búsqueda de proyecciones convierte las leyes en factores gaussianos independientes. Cada uno se simula con su propio variograma, y la transformación inversa restituye los diagramas de dispersión.</translation>
</message>
<message>
  <source>A model file with the factors' models, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation>Un archivo con los modelos de los factores, o realizaciones que los registren. Sin él, se ajusta y se registra el modelo de cada factor.</translation>
</message>
<message>
  <source>Results</source>
  <translation>Resultados</translation>
</message>
<message>
  <source>Summarize realizations</source>
  <translation>Resumir realizaciones</translation>
</message>
<message>
  <source>Map the mean, spread, quantiles and probabilities of an ensemble.</source>
  <translation>Mapea la media, la dispersión, los cuantiles y las probabilidades de un conjunto de realizaciones.</translation>
</message>
<message>
  <source>Each map is taken cell by cell over the realizations. The ensemble is read a window at a time, so it may be larger than memory. For categories, the E-type is the likeliest one, and each gets a probability.</source>
  <translation>Cada mapa se calcula celda a celda sobre las realizaciones. El conjunto se lee por ventanas, así que puede ser mayor que la memoria. Con categorías, el E-type es la más probable, y cada una recibe una probabilidad.</translation>
</message>
<message>
  <source>Ensemble</source>
  <translation>Conjunto de realizaciones</translation>
</message>
<message>
  <source>Realizations written by one of the simulators.</source>
  <translation>Realizaciones escritas por uno de los simuladores.</translation>
</message>
<message>
  <source>Percentiles</source>
  <translation>Percentiles</translation>
</message>
<message>
  <source>Which quantiles to map, from 0 to 100. P10 has 10 % of the realizations below it.</source>
  <translation>Qué cuantiles mapear, de 0 a 100. P10 deja por debajo el 10 % de las realizaciones.</translation>
</message>
<message>
  <source>Maps the probability of meeting this, and any --cutoff as well, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>Cartografía la probabilidad de cumplir esto, y además cualquier --cutoff, como: Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>One for all variables, or one for each, with commas: %, fraction, ppm, ppb, g/t, oz/st or none. By default they are those that the samples stated.</source>
  <translation>Una para todas las variables, o una para cada una, con comas: %, fraction, ppm, ppb, g/t, oz/st o none. Por defecto son las que indicaban las muestras.</translation>
</message>
<message>
  <source>Tolerance in %</source>
  <translation>Tolerancia en %</translation>
</message>
<message>
  <source>How far from the E-type a realization may lie, for --within.</source>
  <translation>Cuánto puede alejarse una realización del E-type, para --within.</translation>
</message>
<message>
  <source>Summarize this variable alone, not all.</source>
  <translation>Resume solo esta variable, no todas.</translation>
</message>
<message>
  <source>Standard deviation</source>
  <translation>Desviación estándar</translation>
</message>
<message>
  <source>The standard deviation of the realizations in each cell.</source>
  <translation>La desviación estándar de las realizaciones en cada celda.</translation>
</message>
<message>
  <source>Quantiles</source>
  <translation>Cuantiles</translation>
</message>
<message>
  <source>One layer for each of --percentiles.</source>
  <translation>Una capa por cada uno de los --percentiles.</translation>
</message>
<message>
  <source>Probability within tolerance</source>
  <translation>Probabilidad dentro de la tolerancia</translation>
</message>
<message>
  <source>The share of realizations within --tolerance of the E-type, from 0 to 1.</source>
  <translation>La fracción de realizaciones que no se alejan del E-type más que --tolerance, de 0 a 1.</translation>
</message>
<message>
  <source>Average to larger blocks</source>
  <translation>Rebloquear a bloques mayores</translation>
</message>
<message>
  <source>Average every realization to larger blocks.</source>
  <translation>Promedia cada realización en bloques mayores.</translation>
</message>
<message>
  <source>Ore is selected in blocks, whose grades vary less than those of small cells, so reblock before applying a cutoff. Of categories, a block takes the one that fills most of it.</source>
  <translation>El mineral se selecciona en bloques, cuyas leyes varían menos que las de celdas pequeñas; por eso, rebloquee antes de aplicar una ley de corte. Con categorías, un bloque toma la que ocupa su mayor parte.</translation>
</message>
<message>
  <source>One size or x,y, which keep the levels, or x,y,z, in the units of the coordinates. By default two cells along x and y.</source>
  <translation>Un tamaño o x,y, que conservan los niveles, o x,y,z, en las unidades de las coordenadas. Por defecto, dos celdas en x y en y.</translation>
</message>
<message>
  <source>Least coverage</source>
  <translation>Cobertura mínima</translation>
</message>
<message>
  <source>The share of a block, from 0 to 1, that must have values. Other blocks are nodata. By default 0.5, or 0 if --input has partial cells.</source>
  <translation>La fracción de un bloque, de 0 a 1, que debe tener valores. Los demás bloques quedan sin datos. Por defecto 0.5, o 0 si --input tiene celdas parciales.</translation>
</message>
<message>
  <source>Keep the cells as sub-blocks</source>
  <translation>Conservar las celdas como subbloques</translation>
</message>
<message>
  <source>Each cell stays, and takes the mean grade of its block. So walls are kept, and no waste dilutes the ore.</source>
  <translation>Cada celda se conserva y toma la ley media de su bloque. Así se mantienen los contactos y el estéril no diluye el mineral.</translation>
</message>
<message>
  <source>With --sub-blocks, the domains that share a block are averaged apart.</source>
  <translation>Con --sub-blocks, los dominios que comparten un bloque se promedian por separado.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3, for --block-density and the gaps of --density-raster. With a formula of the grades, they are averaged by mass.</source>
  <translation>Densidad aparente seca en t/m3, para --block-density y los huecos de --density-raster. Con una fórmula de las leyes, estas se promedian por masa.</translation>
</message>
<message>
  <source>Density raster</source>
  <translation>Ráster de densidad</translation>
</message>
<message>
  <source>Averages by mass, not by volume. A raster or a block model in t/m3, or realizations of density, which are matched by number.</source>
  <translation>Promedia por masa, no por volumen. Un ráster o un modelo de bloques en t/m3, o realizaciones de densidad, que se emparejan por número.</translation>
</message>
<message>
  <source>Density from a block model</source>
  <translation>Densidad de un modelo de bloques</translation>
</message>
<message>
  <source>Blocks</source>
  <translation>Bloques</translation>
</message>
<message>
  <source>The ensemble of blocks: .tif for GeoTIFF or .nc for NetCDF.</source>
  <translation>El conjunto de realizaciones en bloques: .tif para GeoTIFF o .nc para NetCDF.</translation>
</message>
<message>
  <source>Block density</source>
  <translation>Densidad de los bloques</translation>
</message>
<message>
  <source>Each block's tonnes over its whole volume. As the density raster of the grade-tonnage curves, it makes a partly filled block count for just what it holds.</source>
  <translation>Las toneladas de cada bloque divididas por todo su volumen. Como ráster de densidad de las curvas tonelaje-ley, hace que un bloque parcialmente lleno cuente solo por lo que contiene.</translation>
</message>
<message>
  <source>Grade-tonnage curves</source>
  <translation>Curvas tonelaje-ley</translation>
</message>
<message>
  <source>Tabulate and plot tonnes, grade and metal against cutoff, with their uncertainty.</source>
  <translation>Tabula y grafica el tonelaje, la ley y el metal en función de la ley de corte, con su incertidumbre.</translation>
</message>
<message>
  <source>Ore is every cell at or above the cutoff. Each realization gives one curve, and P10, P50 and P90 are taken over them. P10 is the 10th percentile, the low case.</source>
  <translation>Es mineral toda celda que iguala o supera la ley de corte. Cada realización da una curva, y sobre ellas se calculan P10, P50 y P90. P10 es el percentil 10, el caso bajo.</translation>
</message>
<message>
  <source>The grade that the cutoffs apply to; by default the first. The others are reported within its ore.</source>
  <translation>La ley a la que se aplican las leyes de corte; por defecto, la primera. Las demás se informan dentro del mineral que ella define.</translation>
</message>
<message>
  <source>One or several, in the units of the grade. By default round steps over its range.</source>
  <translation>Una o varias, en las unidades de la ley. Por defecto, valores redondos que cubren su rango.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3: a number, a formula of the grades, or one for each domain, as in lode=3.4;halo=2.8. A number also fills the gaps of --density-raster. Without either, it is that of the run, or else 2.7 with a warning.</source>
  <translation>Densidad aparente seca en t/m3: un número, una fórmula de las leyes, o una por dominio, como en lode=3.4;halo=2.8. Un número también rellena los huecos de --density-raster. Sin ninguno de los dos es la de la simulación, o si no 2.7 con una advertencia.</translation>
</message>
<message>
  <source>Thickness in metres</source>
  <translation>Espesor en metros</translation>
</message>
<message>
  <source>Of a 2D model. Without it, tonnes are for each metre of thickness.</source>
  <translation>De un modelo 2D. Sin él, las toneladas son por metro de espesor.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. Each domain is reported apart, and all together. What lies outside all domains is left out.</source>
  <translation>Sólidos (archivos OBJ, STL, PLY, DXF, GOCAD o Surpac), polígonos, un modelo de bloques, un ráster categórico o realizaciones de tipos de roca. Se informa de cada dominio aparte, y de todos juntos. Lo que queda fuera de todo dominio se excluye.</translation>
</message>
<message>
  <source>The density of each cell. A raster or a block model in t/m3, or realizations of density, which are matched by number.</source>
  <translation>La densidad de cada celda. Un ráster o un modelo de bloques en t/m3, o realizaciones de densidad, que se emparejan por número.</translation>
</message>
<message>
  <source>For a model without a CRS. 'auto' takes the unit that the samples stated, or else metres.</source>
  <translation>Para un modelo sin SRC. 'auto' toma la unidad que indicaban las muestras o, si no hay, metros.</translation>
</message>
<message>
  <source>Which to report, from 0 to 100. P10 has 10 % of the realizations below it.</source>
  <translation>Cuáles informar, de 0 a 100. P10 deja por debajo el 10 % de las realizaciones.</translation>
</message>
<message>
  <source>For each domain and cutoff: the percentiles, the mean and every realization.</source>
  <translation>Para cada dominio y ley de corte: los percentiles, la media y cada realización.</translation>
</message>
<message>
  <source>Tonnes, grade and metal against cutoff, with the spread of the realizations.</source>
  <translation>Tonelaje, ley y metal en función de la ley de corte, con la dispersión de las realizaciones.</translation>
</message>
<message>
  <source>Classify by confidence</source>
  <translation>Clasificar por confianza</translation>
</message>
<message>
  <source>Map confidence classes, and give tonnes, grade and metal for each.</source>
  <translation>Mapea categorías de confianza y da toneladas, ley y metal de cada una.</translation>
</message>
<message>
  <source>Measured ore has its metal known within the tolerance over a quarter's production, and indicated ore over a year's. Each class also needs holes close enough.</source>
  <translation>El metal del mineral medido se conoce dentro de la tolerancia en la producción de un trimestre, y el del indicado en la de un año. Cada categoría exige además sondajes suficientemente próximos.</translation>
</message>
<message>
  <source>One or several. The classes are of the ore above the first.</source>
  <translation>Una o varias. Las categorías son del mineral sobre la primera.</translation>
</message>
<message>
  <source>The error in metal that a production volume may have.</source>
  <translation>El error en metal que puede tener un volumen de producción.</translation>
</message>
<message>
  <source>Confidence in %</source>
  <translation>Confianza en %</translation>
</message>
<message>
  <source>How often the error must be within --tolerance.</source>
  <translation>Con qué frecuencia el error debe quedar dentro de --tolerance.</translation>
</message>
<message>
  <source>Widest hole spacings</source>
  <translation>Espaciamientos máximos de sondajes</translation>
</message>
<message>
  <source>Three distances: for measured, indicated and inferred. By default 1.25, 1.75 and 3 times the usual spacing in the ore.</source>
  <translation>Tres distancias: para medido, indicado e inferido. Por defecto, 1.25, 1.75 y 3 veces el espaciamiento habitual en el mineral.</translation>
</message>
<message>
  <source>The samples' field with the grade, if it is not named as in --input.</source>
  <translation>El campo de las muestras con la ley, si no se llama como en --input.</translation>
</message>
<message>
  <source>Only what lies in them is classified, and --density may name them.</source>
  <translation>Solo se clasifica lo que queda dentro de ellos, y --density puede nombrarlos.</translation>
</message>
<message>
  <source>The class of each cell.</source>
  <translation>La categoría de cada celda.</translation>
</message>
<message>
  <source>For each class and cutoff: the percentiles, the mean and every realization.</source>
  <translation>Para cada categoría y ley de corte: los percentiles, la media y cada realización.</translation>
</message>
<message>
  <source>Draw a plan or section</source>
  <translation>Dibujar una planta o sección</translation>
</message>
<message>
  <source>Draw a plan, a cross-section or a long section to scale, with the holes.</source>
  <translation>Dibuja a escala una planta, una sección transversal o una longitudinal, con los sondajes.</translation>
</message>
<message>
  <source>By default it runs across the strike, through the place with most metal.</source>
  <translation>Por defecto cruza el rumbo por el lugar con más metal.</translation>
</message>
<message>
  <source>Realizations or a summary, of grades or categories.</source>
  <translation>Realizaciones o un resumen, de leyes o de categorías.</translation>
</message>
<message>
  <source>View</source>
  <translation>Vista</translation>
</message>
<message>
  <source>'cross' runs across the strike and 'long' along it. 'plan' is level.</source>
  <translation>'cross' cruza el rumbo y 'long' lo sigue. 'plan' es horizontal.</translation>
</message>
<message>
  <source>Azimuth</source>
  <translation>Azimut</translation>
</message>
<message>
  <source>The direction of the section from left to right, in degrees clockwise from north.</source>
  <translation>La dirección de la sección de izquierda a derecha, en grados desde el norte en sentido horario.</translation>
</message>
<message>
  <source>Through</source>
  <translation>Pasa por</translation>
</message>
<message>
  <source>x,y or x,y,z of a point on the section, or just the elevation of a plan.</source>
  <translation>x,y o x,y,z de un punto de la sección, o solo la cota de una planta.</translation>
</message>
<message>
  <source>Project the whole model</source>
  <translation>Proyectar todo el modelo</translation>
</message>
<message>
  <source>Show grade times thickness through the whole model, and where the holes pierce it.</source>
  <translation>Muestra ley por espesor a través de todo el modelo, y dónde lo atraviesan los sondajes.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. They are outlined.</source>
  <translation>Sólidos (archivos OBJ, STL, PLY, DXF, GOCAD o Surpac), polígonos, un modelo de bloques, un ráster categórico o realizaciones de tipos de roca. Se dibuja su contorno.</translation>
</message>
<message>
  <source>An elevation raster, a mesh, contours or points.</source>
  <translation>Un ráster de elevación, una malla, curvas de nivel o puntos.</translation>
</message>
<message>
  <source>Cells that fail it are hatched, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>Las celdas que no la cumplen se rayan, como: Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>Width</source>
  <translation>Ancho</translation>
</message>
<message>
  <source>Holes are shown within half of it on either side. By default their spacing.</source>
  <translation>Se muestran los sondajes hasta la mitad de él a cada lado. Por defecto, su espaciamiento.</translation>
</message>
<message>
  <source>Which to draw; by default the first.</source>
  <translation>Cuál dibujar; por defecto la primera.</translation>
</message>
<message>
  <source>Realization</source>
  <translation>Realización</translation>
</message>
<message>
  <source>Which to draw, or which layer of a summary. By default the mean or likeliest category.</source>
  <translation>Cuál dibujar, o qué capa de un resumen. Por defecto, la media o la categoría más probable.</translation>
</message>
<message>
  <source>Colour breaks</source>
  <translation>Límites de color</translation>
</message>
<message>
  <source>The values at which the colour changes. By default round ones that suit the whole model.</source>
  <translation>Los valores en que cambia el color. Por defecto, valores redondos adecuados a todo el modelo.</translation>
</message>
<message>
  <source>For the scale of a model without a CRS.</source>
  <translation>Para la escala de un modelo sin SRC.</translation>
</message>
<message>
  <source>Figure</source>
  <translation>Figura</translation>
</message>
<message>
  <source>As PNG, SVG or PDF.</source>
  <translation>Como PNG, SVG o PDF.</translation>
</message>
<message>
  <source>Extract or export</source>
  <translation>Extraer o exportar</translation>
</message>
<message>
  <source>Take a variable, realization, level or vertical section out of an ensemble.</source>
  <translation>Extrae una variable, una realización, un nivel o una sección vertical de un conjunto de realizaciones.</translation>
</message>
<message>
  <source>It also reads summary maps, and writes a block model for other software as points, CSV, GSLIB or VTK. It can add the values to the rows of your own block model.</source>
  <translation>También lee mapas de resumen, y escribe un modelo de bloques para otros programas como puntos, CSV, GSLIB o VTK. Puede añadir los valores a las filas de su propio modelo de bloques.</translation>
</message>
<message>
  <source>Keep this variable alone.</source>
  <translation>Conserva solo esta variable.</translation>
</message>
<message>
  <source>Keep these realizations, or these layers of a summary, counted from 1.</source>
  <translation>Conserva estas realizaciones, o estas capas de un resumen, contadas desde 1.</translation>
</message>
<message>
  <source>Level</source>
  <translation>Nivel</translation>
</message>
<message>
  <source>Keep this level, counted from 1 at the bottom.</source>
  <translation>Conserva este nivel, contado desde 1 en la base.</translation>
</message>
<message>
  <source>Elevation</source>
  <translation>Cota</translation>
</message>
<message>
  <source>Keep the level that holds this elevation.</source>
  <translation>Conserva el nivel que contiene esta cota.</translation>
</message>
<message>
  <source>Vertical section</source>
  <translation>Sección vertical</translation>
</message>
<message>
  <source>x1,y1,x2,y2 of a line. In the raster, x is the distance along it and y the elevation.</source>
  <translation>x1,y1,x2,y2 de una línea. En el ráster, x es la distancia a lo largo de ella e y es la cota.</translation>
</message>
<message>
  <source>Onto this block model</source>
  <translation>Sobre este modelo de bloques</translation>
</message>
<message>
  <source>A table of blocks or points. Its rows come back in their order, with their own columns and those of --input.</source>
  <translation>Una tabla de bloques o de puntos. Sus filas vuelven en su orden, con sus propias columnas y las de --input.</translation>
</message>
<message>
  <source>Summary instead of realizations</source>
  <translation>Resumen en vez de realizaciones</translation>
</message>
<message>
  <source>With --onto: add each row's E-type and percentiles, or its likeliest category and the probability of each.</source>
  <translation>Con --onto: añade el E-type y los percentiles de cada fila, o su categoría más probable y la probabilidad de cada una.</translation>
</message>
<message>
  <source>With --onto: a summary, with the probability above each cutoff.</source>
  <translation>Con --onto: un resumen, con la probabilidad de superar cada ley de corte.</translation>
</message>
<message>
  <source>Rocks</source>
  <translation>Rocas</translation>
</message>
<message>
  <source>The rock types to keep, with commas. As domains, the result leaves the others unfilled.</source>
  <translation>Los tipos de roca que se conservan, con comas. Como dominios, el resultado deja los demás sin rellenar.</translation>
</message>
<message>
  <source>Raster</source>
  <translation>Ráster</translation>
</message>
<message>
  <source>What was kept, as .tif or .nc. On the command line and in Python, any extension of --points or --block-model works here too.</source>
  <translation>Lo conservado, como .tif o .nc. En la línea de comandos y en Python, aquí también sirve cualquier extensión de archivo de --points o --block-model.</translation>
</message>
<message>
  <source>Block centres</source>
  <translation>Centros de bloque</translation>
</message>
<message>
  <source>A point at the centre of each cell with data, with a field for each realization.</source>
  <translation>Un punto en el centro de cada celda con datos, con un campo por realización.</translation>
</message>
<message>
  <source>Block model file</source>
  <translation>Archivo de modelo de bloques</translation>
</message>
<message>
  <source>By its extension: CSV, GSLIB text (.gslib, .dat) or VTK (.vtk).</source>
  <translation>Según su extensión: CSV, texto GSLIB (.gslib, .dat) o VTK (.vtk).</translation>
</message>
<message>
  <source>Validate realizations</source>
  <translation>Validar realizaciones</translation>
</message>
<message>
  <source>Check realizations against their samples, model and training image, and write a report.</source>
  <translation>Contrasta las realizaciones con sus muestras, su modelo y su imagen de entrenamiento, y escribe un informe.</translation>
</message>
<message>
  <source>Each check reads pass, marginal or fail against limits that the report states. The fields, declustering, support, models and constraints are taken from the ensemble's own record.</source>
  <translation>Cada verificación resulta aprobada (pass), marginal o fallida (fail) según límites que el informe indica. Los campos, el desagrupamiento, el soporte, los modelos y las restricciones se toman del registro del propio conjunto.</translation>
</message>
<message>
  <source>The samples that the realizations were drawn from. An unconditional run needs none.</source>
  <translation>Las muestras con las que se generaron las realizaciones. Una simulación no condicional no las necesita.</translation>
</message>
<message>
  <source>Held-out samples</source>
  <translation>Muestras reservadas</translation>
</message>
<message>
  <source>Samples with the same fields that the run did not see. They test its forecasts.</source>
  <translation>Muestras con los mismos campos que la simulación no vio. Ponen a prueba sus predicciones.</translation>
</message>
<message>
  <source>One for each variable. By default those of the run, if they lie beside --input or --samples.</source>
  <translation>Una por variable. Por defecto, las de la simulación, si están junto a --input o --samples.</translation>
</message>
<message>
  <source>The domains or realizations of rock types that the run filled, to check each apart. By default those of the run, if they lie beside --input or --samples.</source>
  <translation>Los dominios o las realizaciones de tipos de roca en que se simuló, para verificar cada uno por separado. Por defecto, los de la simulación, si están junto a --input o --samples.</translation>
</message>
<message>
  <source>The field for each variable of --input, if their names differ.</source>
  <translation>El campo de cada variable de --input, si sus nombres difieren.</translation>
</message>
<message>
  <source>The field that names the polygons of --domains. By default that of the run.</source>
  <translation>El campo que da nombre a los polígonos de --domains. Por defecto, el de la simulación.</translation>
</message>
<message>
  <source>Report</source>
  <translation>Informe</translation>
</message>
<message>
  <source>One HTML file with the verdicts and the plots. It needs no network.</source>
  <translation>Un solo archivo HTML con los veredictos y los gráficos. No necesita red.</translation>
</message>
<message>
  <source>The number of checks that are marginal</source>
  <translation>El número de verificaciones marginales</translation>
</message>
<message>
  <source>Cross-validate on hidden holes</source>
  <translation>Validación cruzada con sondajes ocultos</translation>
</message>
<message>
  <source>Score a method on drillholes that it has not seen.</source>
  <translation>Evalúa un método con sondajes que no ha visto.</translation>
</message>
<message>
  <source>Whole holes are hidden, everything is fitted again without them, and the realizations are compared with what the hidden holes found.</source>
  <translation>Se ocultan sondajes enteros, todo se ajusta de nuevo sin ellos y las realizaciones se comparan con lo que encontraron los sondajes ocultos.</translation>
</message>
<message>
  <source>The field to simulate, or several for a method that takes several.</source>
  <translation>El campo a simular, o varios para un método que admite varios.</translation>
</message>
<message>
  <source>The tool to score. It takes the same inputs here, and has the same defaults.</source>
  <translation>La herramienta a evaluar. Aquí toma las mismas entradas y los mismos valores por defecto.</translation>
</message>
<message>
  <source>For the high-order methods: a raster for each of --value.</source>
  <translation>Para los métodos de alto orden: un ráster por cada campo de --value.</translation>
</message>
<message>
  <source>Folds</source>
  <translation>Particiones</translation>
</message>
<message>
  <source>Into how many lots the holes are dealt. Each lot is hidden once.</source>
  <translation>En cuántos lotes se reparten los sondajes. Cada lote se oculta una vez.</translation>
</message>
<message>
  <source>Variant</source>
  <translation>Variante</translation>
</message>
<message>
  <source>What cosim and joint-hosim call their method. 'auto' takes their default.</source>
  <translation>Lo que cosim y joint-hosim llaman su método. 'auto' toma su valor por defecto.</translation>
</message>
<message>
  <source>For sis and krige. 'auto' takes their default.</source>
  <translation>Para sis y krige. 'auto' toma su valor por defecto.</translation>
</message>
<message>
  <source>The most that inform a cell. By default as in the method.</source>
  <translation>El máximo que informa una celda. Por defecto, como en el método.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in a block.</source>
  <translation>nx,ny o nx,ny,nz: los puntos de un bloque.</translation>
</message>
<message>
  <source>Hidden samples</source>
  <translation>Muestras ocultas</translation>
</message>
<message>
  <source>Each hidden sample with its fold, its forecast and its score.</source>
  <translation>Cada muestra oculta con su partición, su predicción y su puntuación.</translation>
</message>
<message>
  <source>The accuracy plot, forecasts against outcomes, and the skill by distance.</source>
  <translation>El gráfico de exactitud, las predicciones frente a los valores reales y la calidad según la distancia.</translation>
</message>
<message>
  <source>The CRPS over that of the samples' histogram</source>
  <translation>El CRPS dividido por el del histograma de las muestras</translation>
</message>
<message>
  <source>The share of hidden samples within the central 80 percent</source>
  <translation>La proporción de muestras ocultas dentro del 80 por ciento central</translation>
</message>
<message>
  <source>All figures, as JSON</source>
  <translation>Todas las cifras, en JSON</translation>
</message>
<message>
  <source>geostatistics, mining</source>
  <translation>geoestadística, minería</translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths.</source>
  <translation>La longitud de un compósito, en la unidad de las profundidades.</translation>
</message>
<message>
  <source>Samples to maps, high-order</source>
  <translation>De muestras a mapas, alto orden</translation>
</message>
<message>
  <source>Simulate a grade with the patterns of a training image, map its mean and its chance of exceeding a cutoff, and check the result in a report.</source>
  <translation>Simula una ley con los patrones de una imagen de entrenamiento, mapea su media y su probabilidad de superar una ley de corte, y verifica el resultado en un informe.</translation>
</message>
<message>
  <source>Cell size of the training image</source>
  <translation>Tamaño de celda de la imagen de entrenamiento</translation>
</message>
<message>
  <source>One size, or x,y,z. By default half the block size, if that is given.</source>
  <translation>Un tamaño, o x,y,z. Por defecto, la mitad del tamaño de bloque, si este se indica.</translation>
</message>
<message>
  <source>Drillholes to blocks, high-order</source>
  <translation>De sondajes a bloques, alto orden</translation>
</message>
<message>
  <source>Composite the drillholes, simulate a training image from them, and simulate one grade on blocks. A report checks the blocks, and grade-tonnage curves sum them up.</source>
  <translation>Composita los sondajes, simula con ellos una imagen de entrenamiento y simula una ley en bloques. Un informe verifica los bloques, y las curvas tonelaje-ley los resumen.</translation>
</message>
<message>
  <source>Samples to maps of several grades, high-order</source>
  <translation>De muestras a mapas de varias leyes, alto orden</translation>
</message>
<message>
  <source>Simulate several grades together with the patterns and relations of training images, map them, and check the result in a report.</source>
  <translation>Simula varias leyes a la vez con los patrones y las relaciones de imágenes de entrenamiento, las mapea y verifica el resultado en un informe.</translation>
</message>
<message>
  <source>Drillholes to blocks of several grades, MAF</source>
  <translation>De sondajes a bloques de varias leyes, MAF</translation>
</message>
<message>
  <source>Composite the drillholes and simulate correlated grades straight on blocks. A report checks the blocks, and grade-tonnage curves sum them up at cutoffs of the first grade.</source>
  <translation>Composita los sondajes y simula leyes correlacionadas directamente en bloques. Un informe verifica los bloques, y las curvas tonelaje-ley los resumen según leyes de corte de la primera ley.</translation>
</message>
<message>
  <source>Samples to rock types, then constrained grades</source>
  <translation>De muestras a tipos de roca y leyes con restricciones</translation>
</message>
<message>
  <source>Simulate the rock types, then fill each rock with grades of which the first limits the others. A report checks the grades, and grade-tonnage curves sum them up by rock.</source>
  <translation>Simula los tipos de roca y luego, en cada roca, leyes de las que la primera limita a las demás. Un informe verifica las leyes, y las curvas tonelaje-ley las resumen por roca.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3. Without it, 2.7 is assumed.</source>
  <translation>Densidad aparente seca en t/m3. Sin ella, se supone 2.7.</translation>
</message>
<message>
  <source>Grade-tonnage table</source>
  <translation>Tabla tonelaje-ley</translation>
</message>
<message>
  <source>'{python}' does not start ({reason}). Choose another Python.</source>
  <translation>'{python}' no se inicia ({reason}). Elija otro Python.</translation>
</message>
<message>
  <source>Orecast has no engine: '{python}' is older than Python {version}.</source>
  <translation>Orecast no tiene motor: '{python}' es anterior a Python {version}.</translation>
</message>
<message>
  <source>This version of Orecast needs {packages}, which '{python}' lacks.</source>
  <translation>Esta versión de Orecast necesita {packages}, que '{python}' no tiene.</translation>
</message>
<message>
  <source>The engine '{python}' ended without an answer (status {status}). If memory ran out, use larger cells. Otherwise: {remedy}</source>
  <translation>El motor '{python}' terminó sin responder (estado {status}). Si se agotó la memoria, use celdas más grandes. Si no: {remedy}</translation>
</message>
<message>
  <source>{format} files</source>
  <translation>Archivos {format}</translation>
</message>
<message>
  <source>Selected domain polygons only</source>
  <translation>Solo polígonos de dominio seleccionados</translation>
</message>
<message>
  <source>Use only the polygons that are selected in the layer.</source>
  <translation>Usa solo los polígonos seleccionados en la capa.</translation>
</message>
<message>
  <source>Wireframe files</source>
  <translation>Archivos de sólidos</translation>
</message>
<message>
  <source>OBJ, STL, PLY, DXF, GOCAD or Surpac solids, to use as the domains.</source>
  <translation>Sólidos OBJ, STL, PLY, DXF, GOCAD o Surpac, para usarlos como dominios.</translation>
</message>
<message>
  <source>Run "Set up the engine" (orecast:setup) in the Processing toolbox, under Orecast. It is needed once, and after an update that needs other packages.</source>
  <translation>Ejecute "Instalar el motor" (orecast:setup) en la caja de herramientas de Procesos, en Orecast. Hace falta una vez, y tras una actualización que necesite otros paquetes.</translation>
</message>
<message>
  <source>Install Orecast's requirements.txt into it, or empty ORECAST_PYTHON and the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation>Instale en él el requirements.txt de Orecast, o vacíe ORECAST_PYTHON y el ajuste de Python en Opciones, Procesos, Proveedores, Orecast.</translation>
</message>
<message>
  <source>There is no Python '{python}'. Correct or empty ORECAST_PYTHON, or the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation>No existe el Python '{python}'. Corrija o vacíe ORECAST_PYTHON, o el ajuste de Python en Opciones, Procesos, Proveedores, Orecast.</translation>
</message>
<message>
  <source>Orecast has no engine yet.</source>
  <translation>Orecast aún no tiene motor.</translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine. Save it as GeoTIFF, and use that.</source>
  <translation>No se puede pasar '{layer}' al motor. Guarde la capa como GeoTIFF y use ese archivo.</translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine ({reason}). Save it as a GeoPackage, and use that.</source>
  <translation>No se puede pasar '{layer}' al motor ({reason}). Guarde la capa como GeoPackage y use ese archivo.</translation>
</message>
<message>
  <source>Give either {first} or {second}, not both.</source>
  <translation>Indique {first} o {second}, no ambos.</translation>
</message>
<message>
  <source>The engine could not be set up, and any earlier one is unchanged.</source>
  <translation>No se pudo instalar el motor; si había uno anterior, sigue igual.</translation>
</message>
<message>
  <source>Install Python 3.12 from python.org, and set up the engine again.</source>
  <translation>Instale Python 3.12 desde python.org y vuelva a instalar el motor.</translation>
</message>
<message>
  <source>Compiling and trying the engine</source>
  <translation>Compilando y probando el motor</translation>
</message>
<message>
  <source>Looking for the packages</source>
  <translation>Buscando los paquetes</translation>
</message>
<message>
  <source>Creating the environment</source>
  <translation>Creando el entorno</translation>
</message>
<message>
  <source>'{folder}' cannot be written ({reason}). Let running Orecast tools finish, and try again.</source>
  <translation>No se puede escribir en '{folder}' ({reason}). Deje que terminen las herramientas de Orecast en curso e inténtelo de nuevo.</translation>
</message>
<message>
  <source>Choose another Python.</source>
  <translation>Elija otro Python.</translation>
</message>
<message>
  <source>'{python}' comes without pip. On Debian or Ubuntu, install the package python3-venv; or choose another Python.</source>
  <translation>'{python}' no incluye pip. En Debian o Ubuntu, instale el paquete python3-venv; o elija otro Python.</translation>
</message>
<message>
  <source>'{python}' is no 64-bit Python {version} or later that runs outside QGIS.</source>
  <translation>'{python}' no es un Python de 64 bits {version} o posterior que funcione fuera de QGIS.</translation>
</message>
<message>
  <source>This machine has no 64-bit Python {version} or later that runs outside QGIS.</source>
  <translation>Este equipo no tiene un Python de 64 bits {version} o posterior que funcione fuera de QGIS.</translation>
</message>
<message>
  <source>The engine is made from {python}.</source>
  <translation>El motor se crea a partir de {python}.</translation>
</message>
<message>
  <source>Orecast levels</source>
  <translation>Niveles de Orecast</translation>
</message>
<message>
  <source>One level down</source>
  <translation>Bajar un nivel</translation>
</message>
<message>
  <source>One level up</source>
  <translation>Subir un nivel</translation>
</message>
<message>
  <source>Elevation {z}</source>
  <translation>Cota {z}</translation>
</message>
<message>
  <source>'{file}' is also an input. Give the output another name.</source>
  <translation>'{file}' también es una entrada. Dé otro nombre a la salida.</translation>
</message>
<message>
  <source>'{layer}' refused a feature ({reason}). Write a GeoPackage.</source>
  <translation>'{layer}' rechazó un objeto espacial ({reason}). Guarde la salida como GeoPackage.</translation>
</message>
<message>
  <source>The disk is full. The engine needs 1.3 GB free in the QGIS profile to be set up.</source>
  <translation>El disco está lleno. Para instalarse, el motor necesita 1.3 GB libres en el perfil de QGIS.</translation>
</message>
<message>
  <source>The proxy did not let the download through. Check its address and password under Settings, Options, Network, or give a folder of wheels.</source>
  <translation>El proxy no dejó pasar la descarga. Revise su dirección y contraseña en Configuración, Opciones, Red, o indique una carpeta de wheels.</translation>
</message>
<message>
  <source>The download's certificate is not trusted, as happens behind a company's proxy. Name the company's certificate file in the variable PIP_CERT, or give a folder of wheels.</source>
  <translation>El certificado de la descarga no es de confianza, como ocurre tras el proxy de una empresa. Indique el archivo de certificado de la empresa en la variable PIP_CERT, o indique una carpeta de wheels.</translation>
</message>
<message>
  <source>The package index cannot be reached. Check the internet connection and QGIS's proxy settings, or give a folder of wheels.</source>
  <translation>No se puede acceder al índice de paquetes. Revise la conexión a internet y la configuración del proxy de QGIS, o indique una carpeta de wheels.</translation>
</message>
<message>
  <source>The profile's path is too long for Windows. Use a profile in a shorter path, or turn on long paths in Windows.</source>
  <translation>La ruta del perfil es demasiado larga para Windows. Use un perfil en una ruta más corta, o active las rutas largas en Windows.</translation>
</message>
<message>
  <source>pip failed, for the reason below.</source>
  <translation>pip falló por el motivo siguiente.</translation>
</message>
<message>
  <source>A package has no wheel for this system and Python. Build from Python 3.12.</source>
  <translation>Un paquete no tiene wheel para este sistema y este Python. Instale el motor a partir de Python 3.12.</translation>
</message>
<message>
  <source>Installing the packages</source>
  <translation>Instalando los paquetes</translation>
</message>
<message>
  <source>'{folder}' must hold wheels of all requirements for this system and Python.</source>
  <translation>'{folder}' debe contener los wheels de todas las dependencias para este sistema y este Python.</translation>
</message>
<message>
  <source>Fetching {package}</source>
  <translation>Obteniendo {package}</translation>
</message>
<message>
  <source>Python of the engine (empty for the one that Orecast sets up)</source>
  <translation>Python del motor (vacío para usar el que instala Orecast)</translation>
</message>
<message>
  <source>Set up the engine</source>
  <translation>Instalar el motor</translation>
</message>
<message>
  <source>Run this once before the other Orecast tools. It installs about 1 GB of Python packages in a folder of your QGIS profile, and compiles the methods, which takes a minute or two. It needs no administrator, and changes nothing in QGIS itself.</source>
  <translation>Ejecute esto una vez antes de las demás herramientas de Orecast. Instala cerca de 1 GB de paquetes de Python en una carpeta de su perfil de QGIS y compila los métodos, lo que tarda uno o dos minutos. No requiere permisos de administrador ni cambia nada en QGIS.</translation>
</message>
<message>
  <source>Folder of wheels</source>
  <translation>Carpeta de wheels</translation>
</message>
<message>
  <source>For a machine without internet: install from this folder alone.</source>
  <translation>Para un equipo sin internet: instala solo desde esta carpeta.</translation>
</message>
<message>
  <source>Python to build from</source>
  <translation>Python de base</translation>
</message>
<message>
  <source>Python 3.10 or later. By default QGIS's own, or else one that is found.</source>
  <translation>Python 3.10 o posterior. Por defecto, el de QGIS o, si no, otro que se encuentre.</translation>
</message>
<message>
  <source>The engine is ready.</source>
  <translation>El motor está listo.</translation>
</message>
<message>
  <source>The tools use '{python}' until ORECAST_PYTHON and its setting are empty.</source>
  <translation>Las herramientas usan '{python}' hasta que ORECAST_PYTHON y su ajuste estén vacíos.</translation>
</message>
<message>
  <source>Run it again to repair or update the engine.</source>
  <translation>Vuelva a ejecutarlo para reparar o actualizar el motor.</translation>
</message>
<message>
  <source>The engine's Python</source>
  <translation>El Python del motor</translation>
</message>
<message>
  <source>Workflows</source>
  <translation>Flujos de trabajo</translation>
</message>
</context>
</TS>
