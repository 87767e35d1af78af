<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE TS>
<TS version="2.1" language="fr" sourcelanguage="en">
<extra-origin>model-translated</extra-origin>
<context>
<name>Orecast</name>
<message>
  <source>Getting started</source>
  <translation>Premiers pas</translation>
</message>
<message>
  <source>Drillholes to a resource report</source>
  <translation>Des sondages au rapport de ressources</translation>
</message>
<message>
  <source>Go from drillhole tables to tonnes, grade and metal with their uncertainty, in one report.</source>
  <translation>Passe des tables de sondages aux tonnes, à la teneur et au métal avec leur incertitude, en un seul rapport.</translation>
</message>
<message>
  <source>It composites the holes, finds the mineralized domains, treats extreme grades, simulates, tests itself on hidden holes and classifies. The report gives each choice with its reason. Run it again in the same folder to resume, or to change a choice.</source>
  <translation>Il composite les sondages, trouve les domaines minéralisés, traite les teneurs extrêmes, simule, se teste sur des sondages masqués et classe. Le rapport donne chaque choix avec sa raison. Relancez-le dans le même dossier pour reprendre, ou pour changer un choix.</translation>
</message>
<message>
  <source>Collars</source>
  <translation>Collets</translation>
</message>
<message>
  <source>Where each hole starts: a point layer, or a table with coordinate columns.</source>
  <translation>Le départ de chaque sondage : une couche de points ou une table avec des colonnes de coordonnées.</translation>
</message>
<message>
  <source>Surveys</source>
  <translation>Déviations</translation>
</message>
<message>
  <source>Dip and azimuth at depths along each hole. Without it, holes follow the dip and azimuth in --collars, or are vertical.</source>
  <translation>Inclinaison et azimut à différentes profondeurs de chaque sondage. Sans cette table, les sondages suivent l'inclinaison et l'azimut de --collars, ou sont verticaux.</translation>
</message>
<message>
  <source>Assays</source>
  <translation>Analyses</translation>
</message>
<message>
  <source>Grades between two depths along each hole.</source>
  <translation>Teneurs entre deux profondeurs le long de chaque sondage.</translation>
</message>
<message>
  <source>Lithology</source>
  <translation>Lithologie</translation>
</message>
<message>
  <source>Rock types between two depths along each hole. It may be the same table as --intervals.</source>
  <translation>Types de roche entre deux profondeurs le long de chaque sondage. Ce peut être la même table que --intervals.</translation>
</message>
<message>
  <source>Grades</source>
  <translation>Teneurs</translation>
</message>
<message>
  <source>One or several fields. Several are simulated together, and the cutoffs apply to the first unless there is an --equivalent.</source>
  <translation>Un ou plusieurs champs. Plusieurs sont simulés ensemble, et les teneurs de coupure portent sur le premier, sauf s'il y a --equivalent.</translation>
</message>
<message>
  <source>Cutoffs</source>
  <translation>Teneurs de coupure</translation>
</message>
<message>
  <source>One or several, in the units of the grade. The report leads with the first. By default the grade that best parts rich assays from poor, which is no economic cutoff.</source>
  <translation>Une ou plusieurs, dans l'unité de la teneur. Le rapport commence par la première. Par défaut, la teneur qui sépare le mieux les analyses riches des pauvres, qui n'est pas une coupure économique.</translation>
</message>
<message>
  <source>Density</source>
  <translation>Densité</translation>
</message>
<message>
  <source>Dry bulk density in t/m3: a number, a formula of the grades, one for each domain as in lode=3.4;halo=2.8, or a field to simulate. By default that of the block model or of the assay table, or else 2.7.</source>
  <translation>Masse volumique sèche en t/m3 : un nombre, une formule des teneurs, une par domaine comme dans lode=3.4;halo=2.8, ou un champ à simuler. Par défaut celle du modèle de blocs ou de la table des analyses, sinon 2.7.</translation>
</message>
<message>
  <source>Domains</source>
  <translation>Domaines</translation>
</message>
<message>
  <source>Your own mineralized domains, as wireframe solids or a block model. Without them, they are simulated from the logged rocks or from a grade shell.</source>
  <translation>Vos propres domaines minéralisés, en solides ou en modèle de blocs. Sans eux, ils sont simulés à partir des roches décrites ou d'une enveloppe de teneur.</translation>
</message>
<message>
  <source>Topography</source>
  <translation>Topographie</translation>
</message>
<message>
  <source>An elevation raster, a mesh, contours or points. Only the part of a cell under it counts.</source>
  <translation>Un raster d'altitude, un maillage, des courbes de niveau ou des points. Seule compte la part d'une cellule située dessous.</translation>
</message>
<message>
  <source>Topography from a mesh or points</source>
  <translation>Topographie d'un maillage ou de points</translation>
</message>
<message>
  <source>Grade units</source>
  <translation>Unités de teneur</translation>
</message>
<message>
  <source>One for all grades, or one for each, with commas: %, fraction, ppm, ppb, g/t or oz/st. By default they are those that the table states.</source>
  <translation>Une pour toutes les teneurs, ou une pour chacune, avec des virgules : %, fraction, ppm, ppb, g/t ou oz/st. Par défaut ce sont celles qu'indique la table.</translation>
</message>
<message>
  <source>Unit of the coordinates</source>
  <translation>Unité des coordonnées</translation>
</message>
<message>
  <source>For holes without a CRS. 'auto' takes the unit that the tables state. If they state none it takes metres, unless long holes with assays of 5 or 10 point to feet.</source>
  <translation>Pour des sondages sans SCR. 'auto' prend l'unité qu'indiquent les tables. Si elles n'en indiquent aucune, il prend des mètres, sauf si de longs sondages aux analyses de 5 ou 10 suggèrent des pieds.</translation>
</message>
<message>
  <source>Equivalent grade</source>
  <translation>Teneur équivalente</translation>
</message>
<message>
  <source>One grade that stands for several, to which any cutoffs apply. Give a formula, such as: Cu + 0.9 * Au. Or give prices and recoveries for a net smelter return, such as: Cu: 4.1/lb 88%; Au: 2400/oz 70%.</source>
  <translation>Une teneur qui en résume plusieurs, et sur laquelle portent les teneurs de coupure. Donnez une formule, comme : Cu + 0.9 * Au. Ou donnez des prix et des récupérations pour un revenu net de fonderie, comme : Cu: 4.1/lb 88%; Au: 2400/oz 70%.</translation>
</message>
<message>
  <source>Condition</source>
  <translation>Condition</translation>
</message>
<message>
  <source>What ore must meet besides, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>Ce que le minerai doit en outre respecter, par exemple : Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>Block size</source>
  <translation>Taille de bloc</translation>
</message>
<message>
  <source>One size or x,y,z of the blocks in which ore is told from waste. By default about a quarter of the hole spacing.</source>
  <translation>Une taille ou x,y,z des blocs dans lesquels le minerai est séparé du stérile. Par défaut environ un quart de l'espacement des sondages.</translation>
</message>
<message>
  <source>Rock field</source>
  <translation>Champ de la roche</translation>
</message>
<message>
  <source>The field with the rock type, if it is not recognised by its name.</source>
  <translation>Le champ du type de roche, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Mineralized rocks</source>
  <translation>Roches minéralisées</translation>
</message>
<message>
  <source>The logged codes of each domain, such as: lode=QV,BX;halo=ALT. All others are waste.</source>
  <translation>Les codes décrits de chaque domaine, par exemple : filon=QV,BX;halo=ALT. Tous les autres sont stériles.</translation>
</message>
<message>
  <source>Cutoff of a grade shell</source>
  <translation>Teneur de coupure d'une enveloppe</translation>
</message>
<message>
  <source>Draws the domain round the stretches of the holes that average at least this grade.</source>
  <translation>Trace le domaine autour des passes de sondage dont la moyenne atteint au moins cette teneur.</translation>
</message>
<message>
  <source>Top cut</source>
  <translation>Écrêtage</translation>
</message>
<message>
  <source>A grade or 'none', and for several grades their names too: Cu=2.5,Au=10. 'auto' cuts only if the richest hundredth of the mineralized composites holds over a tenth of their metal.</source>
  <translation>Une teneur ou 'none', et pour plusieurs teneurs leurs noms aussi : Cu=2.5,Au=10. 'auto' n'écrête que si le centième le plus riche des composites minéralisés porte plus d'un dixième de leur métal.</translation>
</message>
<message>
  <source>Unassayed core</source>
  <translation>Carotte non analysée</translation>
</message>
<message>
  <source>'barren' gives it a grade of 0, and 'missing' leaves it out. 'auto' takes it as barren, except in a mineralized rock.</source>
  <translation>'barren' lui donne une teneur de 0, et 'missing' l'écarte. 'auto' la tient pour stérile, sauf dans une roche minéralisée.</translation>
</message>
<message>
  <source>Composite length</source>
  <translation>Longueur des composites</translation>
</message>
<message>
  <source>In the unit of the depths. By default the usual length of an assay, or a multiple of it.</source>
  <translation>Dans l'unité des profondeurs. Par défaut la longueur habituelle d'une analyse, ou un multiple.</translation>
</message>
<message>
  <source>Method</source>
  <translation>Méthode</translation>
</message>
<message>
  <source>'auto' takes sgs for one grade, and cosim for several.</source>
  <translation>'auto' prend sgs pour une teneur, et cosim pour plusieurs.</translation>
</message>
<message>
  <source>Realizations</source>
  <translation>Réalisations</translation>
</message>
<message>
  <source>How many realizations to draw.</source>
  <translation>Le nombre de réalisations à générer.</translation>
</message>
<message>
  <source>Seed</source>
  <translation>Graine</translation>
</message>
<message>
  <source>The same inputs and seed give the same realizations. A missing seed is drawn and recorded.</source>
  <translation>Les mêmes entrées et la même graine donnent les mêmes réalisations. Si elle manque, la graine est tirée au hasard et enregistrée.</translation>
</message>
<message>
  <source>Below detection limit</source>
  <translation>Sous la limite de détection</translation>
</message>
<message>
  <source>What a value such as &lt;0.01 becomes: half the limit, zero, the limit, or missing.</source>
  <translation>Ce que devient une valeur comme &lt;0.01 : la moitié de la limite, zéro, la limite ou une valeur manquante.</translation>
</message>
<message>
  <source>Negative values</source>
  <translation>Valeurs négatives</translation>
</message>
<message>
  <source>'detection' reads -0.01 as &lt;0.01, 'keep' as a true value, 'missing' as not measured. 'auto' decides between the first two for each field, and says how.</source>
  <translation>'detection' lit -0.01 comme &lt;0.01, 'keep' comme une vraie valeur, 'missing' comme non mesurée. 'auto' tranche entre les deux premiers pour chaque champ et indique son choix.</translation>
</message>
<message>
  <source>More codes for a missing value</source>
  <translation>Autres codes de valeur manquante</translation>
</message>
<message>
  <source>Numbers that mean 'not measured', besides -99, -999, -9999 and 1e21.</source>
  <translation>Nombres qui signifient « non mesuré », en plus de -99, -999, -9999 et 1e21.</translation>
</message>
<message>
  <source>Fields to take as written</source>
  <translation>Champs à prendre tels quels</translation>
</message>
<message>
  <source>Fields in which no code, unit, layout, zone, angle or slipped coordinate is looked for, with commas between them. Each such reading names the field that turns it off.</source>
  <translation>Champs dans lesquels aucun code, unité, disposition, fuseau, angle ni coordonnée mal saisie n'est recherché, séparés par des virgules. Chacune de ces lectures nomme le champ qui la désactive.</translation>
</message>
<message>
  <source>Places far from the rest</source>
  <translation>Positions éloignées des autres</translation>
</message>
<message>
  <source>What becomes of a row that a typing slip, such as swapped x and y, may have misplaced. 'keep' only names it, 'mend' undoes the likely slip, and 'drop' leaves the row out.</source>
  <translation>Ce que devient une ligne qu'une faute de saisie, comme x et y inversés, a pu déplacer. 'keep' la signale seulement, 'mend' corrige la faute probable et 'drop' l'écarte.</translation>
</message>
<message>
  <source>Decimal mark</source>
  <translation>Séparateur décimal</translation>
</message>
<message>
  <source>Needed only when a table leaves open whether 1,234 is about one or about a thousand.</source>
  <translation>Utile seulement si une table ne permet pas de savoir si 1,234 vaut environ un ou environ mille.</translation>
</message>
<message>
  <source>Text encoding</source>
  <translation>Encodage du texte</translation>
</message>
<message>
  <source>The code page of a text table that is neither Unicode nor Western, such as cp1251.</source>
  <translation>La page de codes d'une table texte qui n'est ni Unicode ni occidentale, par exemple cp1251.</translation>
</message>
<message>
  <source>CRS of the coordinates</source>
  <translation>SCR des coordonnées</translation>
</message>
<message>
  <source>For a table, or a layer with a wrong CRS: a code such as EPSG:28992, or 'none' for a mine grid.</source>
  <translation>Pour une table, ou une couche au SCR erroné : un code comme EPSG:28992, ou 'none' pour un repère local de mine.</translation>
</message>
<message>
  <source>Domain name field</source>
  <translation>Champ du nom de domaine</translation>
</message>
<message>
  <source>Polygons or blocks with one name form one domain. Without it, all polygons do.</source>
  <translation>Les polygones ou les blocs de même nom forment un domaine. Sans lui, tous les polygones n'en font qu'un.</translation>
</message>
<message>
  <source>Dip convention</source>
  <translation>Convention d'inclinaison</translation>
</message>
<message>
  <source>Straight down is -90 in 'negative-down', 90 in 'positive-down' and 0 in 'from-vertical'. 'auto' takes the one of the first two in which most holes go down. 'all-down' ignores the sign.</source>
  <translation>La verticale descendante vaut -90 en 'negative-down', 90 en 'positive-down' et 0 en 'from-vertical'. 'auto' retient celle des deux premières où la plupart des sondages descendent. 'all-down' ignore le signe.</translation>
</message>
<message>
  <source>North of the azimuths</source>
  <translation>Nord des azimuts</translation>
</message>
<message>
  <source>'auto' goes by a name such as Azimuth_True. Failing that, it is true north for collars in longitude and latitude, and otherwise the grid's.</source>
  <translation>'auto' se fie à un nom comme Azimuth_True. À défaut, c'est le nord géographique pour des collets en longitude et latitude, et sinon le nord du quadrillage.</translation>
</message>
<message>
  <source>Depth scale</source>
  <translation>Échelle des profondeurs</translation>
</message>
<message>
  <source>A unit of depth in the unit of the coordinates: 0.3048 for feet on a metric grid. By default 1, unless the columns' names give a unit, as in From_ft.</source>
  <translation>Une unité de profondeur dans l'unité des coordonnées : 0.3048 pour des pieds avec des coordonnées métriques. Par défaut 1, sauf si le nom des colonnes donne une unité, comme dans From_ft.</translation>
</message>
<message>
  <source>Collars: hole</source>
  <translation>Collets : sondage</translation>
</message>
<message>
  <source>The field with the hole's name, if it is not recognised by its name.</source>
  <translation>Le champ du nom du sondage, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Collars: X</source>
  <translation>Collets : X</translation>
</message>
<message>
  <source>Overrides the geometry or the known column.</source>
  <translation>Remplace la géométrie ou la colonne connue.</translation>
</message>
<message>
  <source>Collars: Y</source>
  <translation>Collets : Y</translation>
</message>
<message>
  <source>Collars: Z</source>
  <translation>Collets : Z</translation>
</message>
<message>
  <source>Collars: depth</source>
  <translation>Collets : profondeur</translation>
</message>
<message>
  <source>The field with the hole's total depth, if it is not recognised by its name.</source>
  <translation>Le champ de la profondeur totale du sondage, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Collars: dip</source>
  <translation>Collets : inclinaison</translation>
</message>
<message>
  <source>The field with the dip at the collar, if it is not recognised by its name.</source>
  <translation>Le champ de l'inclinaison au collet, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Collars: azimuth</source>
  <translation>Collets : azimut</translation>
</message>
<message>
  <source>The field with the azimuth at the collar, if it is not recognised by its name.</source>
  <translation>Le champ de l'azimut au collet, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Surveys: hole</source>
  <translation>Déviations : sondage</translation>
</message>
<message>
  <source>Surveys: depth</source>
  <translation>Déviations : profondeur</translation>
</message>
<message>
  <source>The field with the station's depth, if it is not recognised by its name.</source>
  <translation>Le champ de la profondeur de la station, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Surveys: dip</source>
  <translation>Déviations : inclinaison</translation>
</message>
<message>
  <source>The field with the dip, if it is not recognised by its name.</source>
  <translation>Le champ de l'inclinaison, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Surveys: azimuth</source>
  <translation>Déviations : azimut</translation>
</message>
<message>
  <source>The field with the azimuth, if it is not recognised by its name.</source>
  <translation>Le champ de l'azimut, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Assays: hole</source>
  <translation>Analyses : sondage</translation>
</message>
<message>
  <source>Assays: from</source>
  <translation>Analyses : de</translation>
</message>
<message>
  <source>The field with the upper depth, if it is not recognised by its name.</source>
  <translation>Le champ de la profondeur de début, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Assays: to</source>
  <translation>Analyses : à</translation>
</message>
<message>
  <source>The field with the lower depth, if it is not recognised by its name.</source>
  <translation>Le champ de la profondeur de fin, s'il n'est pas reconnu à son nom.</translation>
</message>
<message>
  <source>Lithology: hole</source>
  <translation>Lithologie : sondage</translation>
</message>
<message>
  <source>Lithology: from</source>
  <translation>Lithologie : de</translation>
</message>
<message>
  <source>Lithology: to</source>
  <translation>Lithologie : à</translation>
</message>
<message>
  <source>Limits between grades</source>
  <translation>Limites entre teneurs</translation>
</message>
<message>
  <source>'auto' finds the parts of a total, and oxides that add up to a whole. Or give 'none', or your own, such as: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</source>
  <translation>'auto' trouve les parties d'un total, et les oxydes dont la somme fait un tout. Ou donnez 'none', ou les vôtres, comme : CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</translation>
</message>
<message>
  <source>Cell size</source>
  <translation>Taille de cellule</translation>
</message>
<message>
  <source>One size or x,y,z of the cells that make up a block. By default each axis follows the hole spacing and the thickness of the ore.</source>
  <translation>Une taille ou x,y,z des cellules qui forment un bloc. Par défaut, chaque axe suit l'espacement des sondages et l'épaisseur du minerai.</translation>
</message>
<message>
  <source>Reach</source>
  <translation>Distance d’influence</translation>
</message>
<message>
  <source>Only ground within this distance of a hole is counted. By default it follows the local spacing of the holes.</source>
  <translation>Seul le terrain situé à moins de cette distance d'un sondage est compté. Par défaut, elle suit l'espacement local des sondages.</translation>
</message>
<message>
  <source>Plane to follow</source>
  <translation>Plan à suivre</translation>
</message>
<message>
  <source>dip,dip direction in degrees, such as 70,120. By default the layering follows the intercepts.</source>
  <translation>pendage,direction de pendage en degrés, par exemple 70,120. Par défaut, le litage suit les passes.</translation>
</message>
<message>
  <source>Surface to follow</source>
  <translation>Surface à suivre</translation>
</message>
<message>
  <source>An elevation raster, a mesh or points, such as a footwall. Continuity follows its folds.</source>
  <translation>Un raster d'altitude, un maillage ou des points, par exemple un mur. La continuité suit ses plis.</translation>
</message>
<message>
  <source>Surface to follow from a mesh or points</source>
  <translation>Surface à suivre, d'un maillage ou de points</translation>
</message>
<message>
  <source>Block model</source>
  <translation>Modèle de blocs</translation>
</message>
<message>
  <source>A table of your own blocks, to be filled and given back with grades.</source>
  <translation>Une table de vos propres blocs, à remplir et à rendre avec des teneurs.</translation>
</message>
<message>
  <source>Name of the deposit</source>
  <translation>Nom du gisement</translation>
</message>
<message>
  <source>For the title of the report.</source>
  <translation>Pour le titre du rapport.</translation>
</message>
<message>
  <source>Tonnes of ore a year</source>
  <translation>Tonnes de minerai par an</translation>
</message>
<message>
  <source>By default it follows from the tonnes of ore, by Taylor's rule for the life of a mine.</source>
  <translation>Par défaut elles découlent des tonnes de minerai, selon la règle de Taylor pour la durée de vie d'une mine.</translation>
</message>
<message>
  <source>Threads</source>
  <translation>Fils d'exécution</translation>
</message>
<message>
  <source>How many cores to use; all by default. It does not change the result.</source>
  <translation>Le nombre de cœurs à utiliser ; tous par défaut. Cela ne change pas le résultat.</translation>
</message>
<message>
  <source>Folder</source>
  <translation>Dossier</translation>
</message>
<message>
  <source>Where the report, the maps and each step's files go.</source>
  <translation>Où vont le rapport, les cartes et les fichiers de chaque étape.</translation>
</message>
<message>
  <source>The number of checks that failed</source>
  <translation>Le nombre de vérifications en échec</translation>
</message>
<message>
  <source>The seed that was used</source>
  <translation>La graine utilisée</translation>
</message>
<message>
  <source>Confidence classes</source>
  <translation>Classes de confiance</translation>
</message>
<message>
  <source>Probability of ore</source>
  <translation>Probabilité de minerai</translation>
</message>
<message>
  <source>Mean grade</source>
  <translation>Teneur moyenne</translation>
</message>
<message>
  <source>Hole traces</source>
  <translation>Traces des sondages</translation>
</message>
<message>
  <source>Composites</source>
  <translation>Composites</translation>
</message>
<message>
  <source>Resource report</source>
  <translation>Rapport de ressources</translation>
</message>
<message>
  <source>Worked examples</source>
  <translation>Exemples traités</translation>
</message>
<message>
  <source>Try Orecast on examples that come with it.</source>
  <translation>Essayez Orecast sur les exemples fournis.</translation>
</message>
<message>
  <source>One is a whole study of a small made-up zinc lode, from drillhole tables to a report. The other is a high-order simulation of the Walker Lake data. Inputs and results go into one folder.</source>
  <translation>L'un est l'étude complète d'un petit filon de zinc inventé, des tables de sondages au rapport. L'autre est une simulation d'ordre élevé des données de Walker Lake. Les entrées et les résultats vont dans un dossier.</translation>
</message>
<message>
  <source>Example</source>
  <translation>Exemple</translation>
</message>
<message>
  <source>'lode' is the made-up study, and 'walker' the simulation of Walker Lake.</source>
  <translation>'lode' est l'étude inventée et 'walker' la simulation de Walker Lake.</translation>
</message>
<message>
  <source>Where the files go.</source>
  <translation>L'emplacement des fichiers produits.</translation>
</message>
<message>
  <source>E-type</source>
  <translation>E-type</translation>
</message>
<message>
  <source>Probability above 500</source>
  <translation>Probabilité de dépasser 500</translation>
</message>
<message>
  <source>Data</source>
  <translation>Données</translation>
</message>
<message>
  <source>Composite drillholes</source>
  <translation>Compositer les sondages</translation>
</message>
<message>
  <source>Turn collar, survey and assay tables into 3D samples of equal length.</source>
  <translation>Convertit des tables de collets, de déviations et d'analyses en échantillons 3D de même longueur.</translation>
</message>
<message>
  <source>The columns, the grades and the sign of the dips are worked out and reported. Whatever is left out or changed is listed, line by line, in the table of findings.</source>
  <translation>Les colonnes, les teneurs et le signe des inclinaisons sont déduits et signalés. Tout ce qui est écarté ou modifié figure, ligne par ligne, dans la table des constats.</translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths. With --bench-toe it is the bench height, in the unit of the coordinates.</source>
  <translation>La longueur d'un composite, dans l'unité des profondeurs. Avec --bench-toe, c'est la hauteur de gradin, dans l'unité des coordonnées.</translation>
</message>
<message>
  <source>The fields to composite. By default all that hold numbers, except such as sample numbers.</source>
  <translation>Les champs à compositer. Par défaut, tous ceux qui contiennent des nombres, sauf les numéros d'échantillon et assimilés.</translation>
</message>
<message>
  <source>At a change of rock</source>
  <translation>Au changement de roche</translation>
</message>
<message>
  <source>'break' starts a new composite there. 'majority' runs on, and gives each composite the rock that fills most of it.</source>
  <translation>'break' y commence un nouveau composite. 'majority' continue et attribue à chaque composite la roche qui en occupe la plus grande part.</translation>
</message>
<message>
  <source>Wireframe solids, polygons or a block model. Each composite is flagged with the domain at its middle.</source>
  <translation>Solides (wireframes), polygones ou modèle de blocs. Chaque composite reçoit le domaine de son milieu.</translation>
</message>
<message>
  <source>Assays above it are set to it before compositing: Cu=2.5,Au=10, or just a number if there is one grade.</source>
  <translation>Les analyses qui dépassent ce seuil y sont ramenées avant le compositage : Cu=2.5,Au=10, ou un simple nombre s'il n'y a qu'une teneur.</translation>
</message>
<message>
  <source>'missing' leaves it out. 'barren' gives it a grade of 0. 'logged' keeps it without a grade, for simulating rock bodies, and makes a rock of core that was not logged either.</source>
  <translation>'missing' l'écarte. 'barren' lui donne une teneur de 0. 'logged' la garde sans teneur, pour simuler des corps rocheux, et fait une roche à part de la carotte qui n'a pas non plus été décrite.</translation>
</message>
<message>
  <source>Density field</source>
  <translation>Champ de densité</translation>
</message>
<message>
  <source>With it, the grades are averaged by mass and not by length.</source>
  <translation>Avec lui, les teneurs sont moyennées par la masse et non par la longueur.</translation>
</message>
<message>
  <source>Bench toe</source>
  <translation>Pied de gradin</translation>
</message>
<message>
  <source>The elevation of any bench's floor. Give it to composite by benches, --length high.</source>
  <translation>La cote du pied d'un gradin quelconque. Indiquez-la pour compositer par gradins, dont la hauteur est --length.</translation>
</message>
<message>
  <source>Minimum coverage</source>
  <translation>Couverture minimale</translation>
</message>
<message>
  <source>A composite has a grade only if this share of it, and of --length, is assayed. 0 keeps all the metal.</source>
  <translation>Un composite n'a de teneur que si cette fraction de sa longueur, et de --length, est analysée. 0 conserve tout le métal.</translation>
</message>
<message>
  <source>A 3D point at the middle of each composite, ready for the simulators.</source>
  <translation>Un point 3D au milieu de chaque composite, prêt pour les simulateurs.</translation>
</message>
<message>
  <source>A 3D line along each hole.</source>
  <translation>Une ligne 3D le long de chaque sondage.</translation>
</message>
<message>
  <source>Findings</source>
  <translation>Constats</translation>
</message>
<message>
  <source>A table of what was wrong or unusual in the inputs, where, and what was done.</source>
  <translation>Une table de ce qui était erroné ou inhabituel dans les entrées, avec l'endroit et le traitement appliqué.</translation>
</message>
<message>
  <source>Decluster samples</source>
  <translation>Dégrouper les échantillons</translation>
</message>
<message>
  <source>Weight samples by the ground that they stand for.</source>
  <translation>Pondère les échantillons selon le terrain qu'ils représentent.</translation>
</message>
<message>
  <source>Drilling crowds the rich ground, so a plain mean overstates the grade. The simulators decluster by themselves; use this tool to see the weights or to tune them.</source>
  <translation>Les sondages se concentrent dans les zones riches, si bien qu'une moyenne simple surestime la teneur. Les simulateurs dégroupent d'eux-mêmes ; utilisez cet outil pour voir ou régler les poids.</translation>
</message>
<message>
  <source>Samples</source>
  <translation>Échantillons</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text.</source>
  <translation>Une couche de points ou une table avec des colonnes de coordonnées : CSV, Excel ou texte GSLIB.</translation>
</message>
<message>
  <source>Value</source>
  <translation>Valeur</translation>
</message>
<message>
  <source>The field with the grade.</source>
  <translation>Le champ de la teneur.</translation>
</message>
<message>
  <source>'nearest' weights by the ground nearest each sample, 'cell' by the count in its cell. 'auto' is 'nearest', or 'cell' when --cell-size is given.</source>
  <translation>'nearest' pondère selon le terrain le plus proche de chaque échantillon, 'cell' selon le nombre d'échantillons dans sa cellule. 'auto' vaut 'nearest', ou 'cell' si vous renseignez --cell-size.</translation>
</message>
<message>
  <source>One size, or smallest,largest to scan. By default from 1/50 to 1/2 of the samples' span.</source>
  <translation>Une taille, ou min,max pour en essayer plusieurs. Par défaut, de 1/50 à 1/2 de l'étendue des échantillons.</translation>
</message>
<message>
  <source>X field</source>
  <translation>Champ X</translation>
</message>
<message>
  <source>Overrides the geometry or the recognised column.</source>
  <translation>Remplace la géométrie ou la colonne reconnue.</translation>
</message>
<message>
  <source>Y field</source>
  <translation>Champ Y</translation>
</message>
<message>
  <source>Z field</source>
  <translation>Champ Z</translation>
</message>
<message>
  <source>Ignore elevations</source>
  <translation>Ignorer les cotes</translation>
</message>
<message>
  <source>Work in 2D even if the samples have Z.</source>
  <translation>Travaille en 2D même si les échantillons ont un Z.</translation>
</message>
<message>
  <source>Sizes to scan</source>
  <translation>Tailles à essayer</translation>
</message>
<message>
  <source>How many evenly spaced cell sizes to try.</source>
  <translation>Le nombre de tailles de cellule, régulièrement espacées, à essayer.</translation>
</message>
<message>
  <source>Origin offsets</source>
  <translation>Décalages de l'origine</translation>
</message>
<message>
  <source>How many shifted origins the weights are averaged over.</source>
  <translation>Le nombre d'origines décalées sur lesquelles les poids sont moyennés.</translation>
</message>
<message>
  <source>Objective</source>
  <translation>Objectif</translation>
</message>
<message>
  <source>Keep the size with the minimum or the maximum mean. 'auto' takes the minimum if the crowded samples are the richer ones.</source>
  <translation>Retient la taille qui donne la moyenne minimale ou maximale. 'auto' prend le minimum si les échantillons groupés sont les plus riches.</translation>
</message>
<message>
  <source>Cell shape</source>
  <translation>Forme de cellule</translation>
</message>
<message>
  <source>A cell's size along y, or along y,z, over its size along x. By default 1.</source>
  <translation>La taille d'une cellule en y, ou en y,z, divisée par sa taille en x. Par défaut 1.</translation>
</message>
<message>
  <source>Weighted samples</source>
  <translation>Échantillons pondérés</translation>
</message>
<message>
  <source>The samples with a weight field whose mean is 1.</source>
  <translation>Les échantillons avec un champ de poids de moyenne 1.</translation>
</message>
<message>
  <source>Plot</source>
  <translation>Graphique</translation>
</message>
<message>
  <source>A map of the weights, the two histograms and, for cells, the mean against the size.</source>
  <translation>Une carte des poids, les deux histogrammes et, avec des cellules, la moyenne en fonction de la taille.</translation>
</message>
<message>
  <source>Declustered mean</source>
  <translation>Moyenne dégroupée</translation>
</message>
<message>
  <source>Plain mean</source>
  <translation>Moyenne simple</translation>
</message>
<message>
  <source>Analysis</source>
  <translation>Analyse</translation>
</message>
<message>
  <source>Variogram</source>
  <translation>Variogramme</translation>
</message>
<message>
  <source>Measure variograms and fit a model to them.</source>
  <translation>Calcule des variogrammes et leur ajuste un modèle.</translation>
</message>
<message>
  <source>With the defaults it fits the model that a simulator would fit by itself. Use it to see that model against the data, to steer the fit, or to get a model file to edit.</source>
  <translation>Avec les valeurs par défaut, l'outil ajuste le modèle qu'un simulateur ajusterait de lui-même. Utilisez-le pour comparer ce modèle aux données, guider l'ajustement ou obtenir un fichier de modèle à modifier.</translation>
</message>
<message>
  <source>Values</source>
  <translation>Valeurs</translation>
</message>
<message>
  <source>A field of grades or of categories. Several grades get one joint model.</source>
  <translation>Un champ de teneurs ou de catégories. Plusieurs teneurs reçoivent un seul modèle conjoint.</translation>
</message>
<message>
  <source>Transform</source>
  <translation>Transformation</translation>
</message>
<message>
  <source>'normal-scores' for Gaussian simulation, 'raw' for kriging, 'indicator' for categories. A text field, or a --cutoff, gives indicators by itself.</source>
  <translation>'normal-scores' pour la simulation gaussienne, 'raw' pour le krigeage, 'indicator' pour les catégories. Un champ texte, ou une valeur dans --cutoff, donne d'office des indicatrices.</translation>
</message>
<message>
  <source>Indicator cutoffs</source>
  <translation>Coupures des indicatrices</translation>
</message>
<message>
  <source>Model the indicator of a grade above each of these.</source>
  <translation>Modélise l'indicatrice d'une teneur supérieure à chacune d'elles.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. Each domain is treated apart, from its own samples. Cells outside all domains are nodata.</source>
  <translation>Solides (fichiers OBJ, STL, PLY, DXF, GOCAD ou Surpac), polygones, modèle de blocs, raster catégoriel ou réalisations de types de roche. Chaque domaine est traité à part, avec ses propres échantillons. Les cellules hors de tout domaine sont sans données.</translation>
</message>
<message>
  <source>Declustering</source>
  <translation>Dégroupement</translation>
</message>
<message>
  <source>How clustered samples are weighted. 'auto' takes polygonal weights.</source>
  <translation>Comment les échantillons groupés sont pondérés. 'auto' prend des poids polygonaux.</translation>
</message>
<message>
  <source>Weight field</source>
  <translation>Champ de poids</translation>
</message>
<message>
  <source>Your own declustering weights, used instead of --decluster.</source>
  <translation>Vos propres poids de dégroupement, utilisés à la place de --decluster.</translation>
</message>
<message>
  <source>Domain top field</source>
  <translation>Champ du toit du domaine</translation>
</message>
<message>
  <source>The elevation of each polygon's top, in 3D.</source>
  <translation>La cote du toit de chaque polygone, en 3D.</translation>
</message>
<message>
  <source>Domain bottom field</source>
  <translation>Champ de la base du domaine</translation>
</message>
<message>
  <source>The elevation of each polygon's bottom, in 3D.</source>
  <translation>La cote de la base de chaque polygone, en 3D.</translation>
</message>
<message>
  <source>Samples' domain field</source>
  <translation>Champ de domaine des échantillons</translation>
</message>
<message>
  <source>The name of each sample's domain, to use instead of the domain at its place.</source>
  <translation>Le nom du domaine de chaque échantillon, à utiliser au lieu du domaine où il se trouve.</translation>
</message>
<message>
  <source>Domains only clip</source>
  <translation>Domaines pour découper seulement</translation>
</message>
<message>
  <source>Use all samples everywhere, and let the domains only cut the result.</source>
  <translation>Utilise tous les échantillons partout ; les domaines ne font que découper le résultat.</translation>
</message>
<message>
  <source>Model to check</source>
  <translation>Modèle à vérifier</translation>
</message>
<message>
  <source>A model file, or realizations that record one, to hold against the data instead of fitting.</source>
  <translation>Un fichier de modèle, ou des réalisations qui en contiennent un, à comparer aux données au lieu d'ajuster.</translation>
</message>
<message>
  <source>Drillhole field</source>
  <translation>Champ du sondage</translation>
</message>
<message>
  <source>Overrides the recognised column of drillhole names.</source>
  <translation>Remplace la colonne reconnue des noms de sondage.</translation>
</message>
<message>
  <source>Lag size</source>
  <translation>Taille du pas</translation>
</message>
<message>
  <source>The width of a distance class. The fit then uses only the pairs within --lags of them. By default each direction gets a size that shows its range.</source>
  <translation>La largeur d'une classe de distance. L'ajustement n'utilise alors que les paires qui ne dépassent pas --lags. Par défaut, chaque direction reçoit une taille qui montre sa portée.</translation>
</message>
<message>
  <source>Number of lags</source>
  <translation>Nombre de pas</translation>
</message>
<message>
  <source>How many distance classes to measure.</source>
  <translation>Le nombre de classes de distance à calculer.</translation>
</message>
<message>
  <source>Azimuths to measure</source>
  <translation>Azimuts à calculer</translation>
</message>
<message>
  <source>The directions of the plot and the table, clockwise from north. By default the model's axes. The fit always uses all directions.</source>
  <translation>Les directions du graphique et de la table, dans le sens horaire depuis le nord. Par défaut, les axes du modèle. L'ajustement utilise toujours toutes les directions.</translation>
</message>
<message>
  <source>Dips to measure</source>
  <translation>Inclinaisons à calculer</translation>
</message>
<message>
  <source>One for all --azimuths or one for each, negative downward. By default 0.</source>
  <translation>Une pour tous les --azimuths ou une pour chacun, négative vers le bas. Par défaut 0.</translation>
</message>
<message>
  <source>Angle tolerance</source>
  <translation>Tolérance angulaire</translation>
</message>
<message>
  <source>How many degrees a pair may be off a direction; 90 takes all pairs. By default 22.5, and less along a long axis.</source>
  <translation>De combien de degrés une paire peut s'écarter d'une direction ; 90 prend toutes les paires. Par défaut 22.5, et moins le long d'un axe allongé.</translation>
</message>
<message>
  <source>Bandwidth</source>
  <translation>Largeur de bande</translation>
</message>
<message>
  <source>How far a pair may be off a direction's axis. By default there is no limit.</source>
  <translation>De combien une paire peut s'éloigner de l'axe d'une direction. Par défaut, il n'y a pas de limite.</translation>
</message>
<message>
  <source>Shapes</source>
  <translation>Types de structure</translation>
</message>
<message>
  <source>spherical, exponential, gaussian or cubic: one for all structures, or one for each with commas between. By default they are chosen.</source>
  <translation>spherical, exponential, gaussian ou cubic : un pour toutes les structures, ou un pour chacune, séparés par des virgules. Par défaut, ils sont choisis automatiquement.</translation>
</message>
<message>
  <source>Number of structures</source>
  <translation>Nombre de structures</translation>
</message>
<message>
  <source>How many to fit besides the nugget. By default up to 3, as the data support them.</source>
  <translation>Combien en ajuster en plus de l'effet de pépite. Par défaut jusqu'à 3, selon ce que les données justifient.</translation>
</message>
<message>
  <source>Fixed nugget</source>
  <translation>Effet de pépite imposé</translation>
</message>
<message>
  <source>The nugget as a share of the total sill, such as 0.2. By default it is fitted.</source>
  <translation>L'effet de pépite en fraction du palier total, par exemple 0.2. Par défaut, il est ajusté.</translation>
</message>
<message>
  <source>Fixed angles</source>
  <translation>Angles imposés</translation>
</message>
<message>
  <source>The model's azimuth, or azimuth,dip,rake as in GSLIB. By default they are fitted.</source>
  <translation>L'azimut du modèle, ou azimut,inclinaison,rake comme dans GSLIB. Par défaut, ils sont ajustés.</translation>
</message>
<message>
  <source>Isotropic</source>
  <translation>Isotrope</translation>
</message>
<message>
  <source>Fit the same range in all directions.</source>
  <translation>Ajuste la même portée dans toutes les directions.</translation>
</message>
<message>
  <source>Variogram model</source>
  <translation>Modèle de variogramme</translation>
</message>
<message>
  <source>The model file, which you can edit and give to a simulator as --variogram.</source>
  <translation>Le fichier de modèle, que vous pouvez modifier et donner à un simulateur comme --variogram.</translation>
</message>
<message>
  <source>The experimental points with the model's curves, and the variogram map.</source>
  <translation>Les points expérimentaux avec les courbes du modèle, et la carte variographique.</translation>
</message>
<message>
  <source>Experimental points</source>
  <translation>Points expérimentaux</translation>
</message>
<message>
  <source>A table of each lag's distance, pairs and gamma, and the model there.</source>
  <translation>Une table de la distance, des paires et du gamma de chaque pas, avec la valeur du modèle.</translation>
</message>
<message>
  <source>Variogram map</source>
  <translation>Carte variographique</translation>
</message>
<message>
  <source>Gamma for every lag, as a raster with lag zero at (0, 0) and no CRS.</source>
  <translation>Gamma pour chaque pas, sous forme de raster sans SCR, avec le pas nul en (0, 0).</translation>
</message>
<message>
  <source>Cumulants and connectivity</source>
  <translation>Cumulants et connectivité</translation>
</message>
<message>
  <source>Map third- and fourth-order spatial cumulants, and the connectivity of high and low values.</source>
  <translation>Cartographie les cumulants spatiaux d'ordre trois et quatre, et la connectivité des valeurs fortes et faibles.</translation>
</message>
<message>
  <source>They show the patterns that a variogram cannot. Give samples, a raster or realizations; or both samples and a grid, to compare them on one template.</source>
  <translation>Ils montrent les motifs qui échappent au variogramme. Donnez des échantillons, un raster ou des réalisations ; ou à la fois des échantillons et une grille, pour les comparer sur un même gabarit.</translation>
</message>
<message>
  <source>Raster or ensemble</source>
  <translation>Raster ou ensemble</translation>
</message>
<message>
  <source>A training image or any raster, or realizations, whose figures are averaged.</source>
  <translation>Une image d'entraînement ou tout raster, ou des réalisations, dont les résultats sont moyennés.</translation>
</message>
<message>
  <source>'normal-scores' takes out the skew of the histogram, so that only patterns that are not Gaussian remain.</source>
  <translation>'normal-scores' supprime l'asymétrie de l'histogramme, pour ne laisser que les motifs non gaussiens.</translation>
</message>
<message>
  <source>Azimuths of the template</source>
  <translation>Azimuts du gabarit</translation>
</message>
<message>
  <source>Two or three directions, clockwise from north. By default east and north. The third is by default half-way between the two in 2D, and at right angles to both in 3D.</source>
  <translation>Deux ou trois directions, dans le sens horaire depuis le nord. Par défaut, l'est et le nord. La troisième est par défaut à mi-chemin entre les deux en 2D, et perpendiculaire aux deux en 3D.</translation>
</message>
<message>
  <source>Variable</source>
  <translation>Variable</translation>
</message>
<message>
  <source>The variable or band of --input, if it has several. Of rock types, the one to measure.</source>
  <translation>La variable ou la bande de --input, s'il y en a plusieurs. Pour des types de roche, celui à mesurer.</translation>
</message>
<message>
  <source>Dips of the template</source>
  <translation>Inclinaisons du gabarit</translation>
</message>
<message>
  <source>One for each of --azimuths, negative downward. By default 0.</source>
  <translation>Une pour chacun des --azimuths, négative vers le bas. Par défaut 0.</translation>
</message>
<message>
  <source>One size, or one for each of the three directions. A sample may lie half a lag from its node. By default the template reaches past the range, in steps that the data resolve.</source>
  <translation>Une taille, ou une pour chacune des trois directions. Un échantillon peut se trouver à un demi-pas de son nœud. Par défaut, le gabarit dépasse la portée, avec des pas que les données permettent de résoudre.</translation>
</message>
<message>
  <source>How many steps to take along each direction. By default 12, or fewer if they would reach over half the data.</source>
  <translation>Le nombre de pas dans chaque direction. Par défaut 12, ou moins s'ils couvraient plus de la moitié des données.</translation>
</message>
<message>
  <source>Percentiles of low and high values</source>
  <translation>Centiles des valeurs faibles et fortes</translation>
</message>
<message>
  <source>For connectivity: low values lie at or below the first, high ones at or above the second.</source>
  <translation>Pour la connectivité : les valeurs faibles sont inférieures ou égales au premier, les fortes supérieures ou égales au second.</translation>
</message>
<message>
  <source>The cumulant maps, their replicates and the connectivity functions.</source>
  <translation>Les cartes de cumulants, leurs répliques et les fonctions de connectivité.</translation>
</message>
<message>
  <source>Third-order map</source>
  <translation>Carte d'ordre trois</translation>
</message>
<message>
  <source>The cumulant and its replicates. X and y are the lags along the first two directions.</source>
  <translation>Le cumulant et ses répliques. X et y sont les pas dans les deux premières directions.</translation>
</message>
<message>
  <source>Fourth-order map</source>
  <translation>Carte d'ordre quatre</translation>
</message>
<message>
  <source>Like --third-order, with a level for each lag of the third direction.</source>
  <translation>Comme --third-order, avec un niveau par pas de la troisième direction.</translation>
</message>
<message>
  <source>Connectivity functions</source>
  <translation>Fonctions de connectivité</translation>
</message>
<message>
  <source>A table of the probability that high values, and low ones, are connected at each lag.</source>
  <translation>Une table de la probabilité que les valeurs fortes, et les faibles, soient connectées à chaque pas.</translation>
</message>
<message>
  <source>Contact analysis</source>
  <translation>Analyse des contacts</translation>
</message>
<message>
  <source>Tell whether a grade jumps or runs on across the contact of two rocks.</source>
  <translation>Indique si une teneur saute ou reste continue au contact de deux roches.</translation>
</message>
<message>
  <source>A hard contact calls for domains, and a soft one does not. The tool reads samples, realizations, or both, to see whether a simulation has kept what the samples show.</source>
  <translation>Un contact franc exige des domaines, un contact graduel non. L'outil lit des échantillons, des réalisations ou les deux, pour voir si une simulation a conservé ce que montrent les échantillons.</translation>
</message>
<message>
  <source>One or several grades. Without --samples, by default all those of --input.</source>
  <translation>Une ou plusieurs teneurs. Sans --samples, par défaut toutes celles de --input.</translation>
</message>
<message>
  <source>Rock type field</source>
  <translation>Champ du type de roche</translation>
</message>
<message>
  <source>The rock of each sample. Without it, a sample takes its rock from --domains.</source>
  <translation>La roche de chaque échantillon. Sans ce champ, elle est tirée de --domains.</translation>
</message>
<message>
  <source>Between</source>
  <translation>Entre</translation>
</message>
<message>
  <source>The names of two rocks, with a comma. By default the two that touch most.</source>
  <translation>Les noms de deux roches, séparés par une virgule. Par défaut, les deux qui se touchent le plus.</translation>
</message>
<message>
  <source>Simulated grades, with their rock types in --domains.</source>
  <translation>Des teneurs simulées, avec leurs types de roche dans --domains.</translation>
</message>
<message>
  <source>Rock types</source>
  <translation>Types de roche</translation>
</message>
<message>
  <source>Solids, polygons, a block model, a categorical raster, or the realizations of rock types that --input filled.</source>
  <translation>Solides, polygones, modèle de blocs, raster catégoriel, ou les réalisations de types de roche que --input a remplies.</translation>
</message>
<message>
  <source>The width of a distance class. By default the spacing of the samples or of the cells.</source>
  <translation>La largeur d'une classe de distance. Par défaut, l'espacement des échantillons ou des cellules.</translation>
</message>
<message>
  <source>Lags</source>
  <translation>Pas</translation>
</message>
<message>
  <source>Table</source>
  <translation>Table</translation>
</message>
<message>
  <source>The points of the profiles and correlograms.</source>
  <translation>Les points des profils et des corrélogrammes.</translation>
</message>
<message>
  <source>For each grade: its mean against the distance to the contact, the correlograms, and the scatter of the nearest pairs across it.</source>
  <translation>Pour chaque teneur : sa moyenne en fonction de la distance au contact, les corrélogrammes et le nuage des paires les plus proches de part et d'autre.</translation>
</message>
<message>
  <source>Support line</source>
  <translation>Droite d'appui</translation>
</message>
<message>
  <source>Find the line that bounds one grade by another.</source>
  <translation>Trouve la droite qui borne une teneur en fonction d'une autre.</translation>
</message>
<message>
  <source>A robust regression is shifted until all samples lie on one side of it. Given a line of your own, the tool finds the samples that break it.</source>
  <translation>Une régression robuste est décalée jusqu'à ce que tous les échantillons soient du même côté. Si vous donnez votre propre droite, l'outil trouve les échantillons qui la franchissent.</translation>
</message>
<message>
  <source>Two fields: the one that sets the limit, then the one that it bounds.</source>
  <translation>Deux champs : celui qui fixe la limite, puis celui qu'il borne.</translation>
</message>
<message>
  <source>Constraint</source>
  <translation>Contrainte</translation>
</message>
<message>
  <source>The side of the line on which the second value lies.</source>
  <translation>Le côté de la droite où se trouve la seconde valeur.</translation>
</message>
<message>
  <source>Slope</source>
  <translation>Pente</translation>
</message>
<message>
  <source>Your own slope, such as 1 for a part of a total. By default fitted.</source>
  <translation>Votre propre pente, par exemple 1 pour une partie d'un total. Par défaut, elle est ajustée.</translation>
</message>
<message>
  <source>Intercept</source>
  <translation>Ordonnée à l'origine</translation>
</message>
<message>
  <source>Your own intercept, with --slope. By default the line just bounds the samples.</source>
  <translation>Votre propre ordonnée à l'origine, avec --slope. Par défaut, la droite borne les échantillons au plus près.</translation>
</message>
<message>
  <source>Samples with margins</source>
  <translation>Échantillons avec marges</translation>
</message>
<message>
  <source>The samples with their limit, their margin from it, and whether they break it.</source>
  <translation>Les échantillons avec leur limite, leur marge par rapport à elle et l'indication d'un franchissement.</translation>
</message>
<message>
  <source>A scatter plot with the line, and the histogram of the margins.</source>
  <translation>Un nuage de points avec la droite, et l'histogramme des marges.</translation>
</message>
<message>
  <source>Kriging</source>
  <translation>Krigeage</translation>
</message>
<message>
  <source>Estimate a grade by kriging, and cross-validate the estimate.</source>
  <translation>Estime une teneur par krigeage et en fait la validation croisée.</translation>
</message>
<message>
  <source>Kriging gives one smooth map with its variance. Use it to check a variogram and a simulation's E-type.</source>
  <translation>Le krigeage donne une seule carte lissée, avec sa variance. Utilisez-le pour vérifier un variogramme et l'E-type d'une simulation.</translation>
</message>
<message>
  <source>'ordinary' finds the mean near each cell. 'simple' takes it from --mean.</source>
  <translation>'ordinary' estime la moyenne près de chaque cellule. 'simple' la prend dans --mean.</translation>
</message>
<message>
  <source>Grid</source>
  <translation>Grille</translation>
</message>
<message>
  <source>A raster whose cells are filled, or a block model as a table. Nodata cells and absent blocks are left out. Without it, a grid is laid over the data and reported.</source>
  <translation>Un raster dont les cellules sont remplies, ou un modèle de blocs en table. Les cellules sans données et les blocs absents sont écartés. Sans lui, une grille est posée sur les données et indiquée.</translation>
</message>
<message>
  <source>Grid from a block model</source>
  <translation>Grille d'un modèle de blocs</translation>
</message>
<message>
  <source>One size, or x,y or x,y,z, in the units of the coordinates.</source>
  <translation>Une taille, ou x,y ou x,y,z, dans les unités des coordonnées.</translation>
</message>
<message>
  <source>A file from the variogram tool, or a raster that records a model. Without it, a model is fitted and recorded.</source>
  <translation>Un fichier de l'outil Variogramme, ou un raster qui contient un modèle. À défaut, un modèle est ajusté et enregistré.</translation>
</message>
<message>
  <source>Extent</source>
  <translation>Emprise</translation>
</message>
<message>
  <source>xmin,ymin,xmax,ymax, in the samples' coordinates. By default that of the domains, or else of the samples.</source>
  <translation>xmin,ymin,xmax,ymax, dans les coordonnées des échantillons. Par défaut, celle des domaines, ou sinon des échantillons.</translation>
</message>
<message>
  <source>Z range</source>
  <translation>Plage de Z</translation>
</message>
<message>
  <source>bottom,top of a 3D grid. By default that of the domains, or else of the samples.</source>
  <translation>base,toit d'une grille 3D. Par défaut, celle des domaines, ou sinon des échantillons.</translation>
</message>
<message>
  <source>Cell height</source>
  <translation>Hauteur de cellule</translation>
</message>
<message>
  <source>The vertical cell size in 3D.</source>
  <translation>La taille verticale des cellules en 3D.</translation>
</message>
<message>
  <source>Grid azimuth</source>
  <translation>Azimut de la grille</translation>
</message>
<message>
  <source>Rotates the grid: the direction of its y axis, in degrees clockwise from north.</source>
  <translation>Fait tourner la grille : la direction de son axe y, en degrés dans le sens horaire depuis le nord.</translation>
</message>
<message>
  <source>Soft boundary</source>
  <translation>Limite souple</translation>
</message>
<message>
  <source>Samples within this distance outside a domain condition it too. By default none do. Contact analysis suggests a distance.</source>
  <translation>Les échantillons à moins de cette distance hors d'un domaine le conditionnent aussi. Par défaut, aucun ne le fait. L'analyse des contacts suggère une distance.</translation>
</message>
<message>
  <source>Only cells within this distance of a sample are filled. In 3D with no grid, extent or domains it is set by the spacing of the holes. Otherwise there is no limit by default.</source>
  <translation>Seules les cellules situées à cette distance d’un échantillon ou moins sont remplies. En 3D, sans grille, emprise ni domaines, elle découle de la maille des sondages. Sinon, il n’y a pas de limite par défaut.</translation>
</message>
<message>
  <source>Search radii</source>
  <translation>Rayons de recherche</translation>
</message>
<message>
  <source>One radius, or major,minor in 2D, or major,minor,vertical in 3D. By default the search takes the shape of the spatial correlation.</source>
  <translation>Un rayon, ou grand,petit en 2D, ou grand,petit,vertical en 3D. Par défaut, la recherche prend la forme de la corrélation spatiale.</translation>
</message>
<message>
  <source>Search angles</source>
  <translation>Angles de recherche</translation>
</message>
<message>
  <source>The azimuth of the major radius, clockwise from north, or GSLIB's azimuth,dip,rake.</source>
  <translation>L'azimut du grand rayon, dans le sens horaire depuis le nord, ou azimut,inclinaison,rake de GSLIB.</translation>
</message>
<message>
  <source>Mean</source>
  <translation>Moyenne</translation>
</message>
<message>
  <source>For simple kriging. By default each domain's declustered mean.</source>
  <translation>Pour le krigeage simple. Par défaut, la moyenne dégroupée de chaque domaine.</translation>
</message>
<message>
  <source>Neighbours</source>
  <translation>Voisins</translation>
</message>
<message>
  <source>The most samples that inform a cell.</source>
  <translation>Le nombre maximal d'échantillons qui informent une cellule.</translation>
</message>
<message>
  <source>Samples per drillhole</source>
  <translation>Échantillons par sondage</translation>
</message>
<message>
  <source>The most neighbours from one hole. By default a quarter of --neighbours in 3D.</source>
  <translation>Le nombre maximal de voisins d'un même sondage. Par défaut, un quart de --neighbours en 3D.</translation>
</message>
<message>
  <source>Block discretization</source>
  <translation>Discrétisation des blocs</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: estimate the mean of each cell, through so many points in it.</source>
  <translation>nx,ny ou nx,ny,nz : estime la moyenne de chaque cellule avec ce nombre de points.</translation>
</message>
<message>
  <source>Cross-validation leaves out</source>
  <translation>La validation croisée retire</translation>
</message>
<message>
  <source>Each sample alone, or its whole drillhole. 'auto' takes holes if the samples name them.</source>
  <translation>Chaque échantillon seul, ou tout son sondage. 'auto' prend les sondages si les échantillons les nomment.</translation>
</message>
<message>
  <source>How many cores to use; all by default.</source>
  <translation>Le nombre de cœurs à utiliser ; tous par défaut.</translation>
</message>
<message>
  <source>Estimate</source>
  <translation>Estimation</translation>
</message>
<message>
  <source>The kriged value of each cell.</source>
  <translation>La valeur krigée de chaque cellule.</translation>
</message>
<message>
  <source>Kriging variance</source>
  <translation>Variance de krigeage</translation>
</message>
<message>
  <source>The variance of each estimate's error.</source>
  <translation>La variance de l'erreur de chaque estimation.</translation>
</message>
<message>
  <source>Cross-validation</source>
  <translation>Validation croisée</translation>
</message>
<message>
  <source>Each sample with its estimate from the others, the error and the kriging deviation.</source>
  <translation>Chaque échantillon avec son estimation à partir des autres, l'erreur et l'écart-type de krigeage.</translation>
</message>
<message>
  <source>High-order simulation</source>
  <translation>Simulation d'ordre élevé</translation>
</message>
<message>
  <source>Simulate a grade with the spatial patterns of a training image.</source>
  <translation>Simule une teneur avec les motifs spatiaux d'une image d'entraînement.</translation>
</message>
<message>
  <source>High-order simulation draws each cell from a non-Gaussian distribution that is inferred from replicates of the cell's neighbourhood, in the samples and in the image. Realizations hold the samples exactly and follow their declustered histogram.</source>
  <translation>La simulation d'ordre élevé tire chaque cellule d'une distribution non gaussienne, inférée des répliques du voisinage de la cellule dans les échantillons et dans l'image. Les réalisations respectent exactement les échantillons et suivent leur histogramme dégroupé.</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. Without samples the run is unconditional.</source>
  <translation>Une couche de points ou une table avec des colonnes de coordonnées : CSV, Excel ou texte GSLIB. Sans échantillons, la simulation est non conditionnelle.</translation>
</message>
<message>
  <source>The field to simulate.</source>
  <translation>Le champ à simuler.</translation>
</message>
<message>
  <source>Training image</source>
  <translation>Image d'entraînement</translation>
</message>
<message>
  <source>A raster with the patterns to reproduce, in any units: GeoTIFF, NetCDF, GSLIB or SGeMS text, a gridded table, or an ensemble. Without it, one is simulated from the samples.</source>
  <translation>Un raster avec les motifs à reproduire, en unités quelconques : GeoTIFF, NetCDF, texte GSLIB ou SGeMS, table en grille ou ensemble de réalisations. À défaut, une image est simulée à partir des échantillons.</translation>
</message>
<message>
  <source>One or several cutoffs for the probability map. By default the ensemble's mean.</source>
  <translation>Une ou plusieurs teneurs de coupure pour la carte de probabilité. Par défaut, la moyenne de l'ensemble.</translation>
</message>
<message>
  <source>Effort</source>
  <translation>Effort</translation>
</message>
<message>
  <source>More effort compares more neighbours with more replicates.</source>
  <translation>Un effort plus grand compare plus de voisins à plus de répliques.</translation>
</message>
<message>
  <source>Memory (GB)</source>
  <translation>Mémoire (Go)</translation>
</message>
<message>
  <source>The most memory to simulate with, in gigabytes; by default most of what is free. With less, fewer realizations are made at a time. It does not change the result.</source>
  <translation>La mémoire maximale pour simuler, en gigaoctets ; par défaut, l'essentiel de celle qui est libre. Avec moins, moins de réalisations sont générées à la fois. Le résultat ne change pas.</translation>
</message>
<message>
  <source>Dask scheduler</source>
  <translation>Ordonnanceur Dask</translation>
</message>
<message>
  <source>The address of a running Dask cluster to make the realizations on, such as tcp://server:8786. It does not change the result.</source>
  <translation>L'adresse d'un cluster Dask en marche sur lequel générer les réalisations, comme tcp://server:8786. Le résultat ne change pas.</translation>
</message>
<message>
  <source>Trend</source>
  <translation>Tendance</translation>
</message>
<message>
  <source>'local' gives each place its own histogram, and 'none' one to each domain. 'auto' takes whichever forecasts hidden drillholes better. Or give the path of a raster, such as a mean grade or a geophysical model, for the histogram to follow.</source>
  <translation>'local' donne à chaque lieu son propre histogramme, et 'none' un à chaque domaine. 'auto' prend celui qui prévoit le mieux les sondages masqués. Ou donnez le chemin d’un raster, tel qu’une teneur moyenne ou un modèle géophysique, que l’histogramme suivra.</translation>
</message>
<message>
  <source>Distance of crowded holes</source>
  <translation>Distance des sondages serrés</translation>
</message>
<message>
  <source>Under a trend, no cell holds a sample that is closer than this to another hole. By default it is up to two cells, or 0 if you choose the cells.</source>
  <translation>Avec une tendance, aucune cellule ne retient un échantillon plus proche que cela d'un autre sondage. Par défaut jusqu'à deux cellules, ou 0 si vous choisissez les cellules.</translation>
</message>
<message>
  <source>Take the histogram as certain</source>
  <translation>Tenir l’histogramme pour certain</translation>
</message>
<message>
  <source>Turn off the spatial bootstrap, which gives each realization its own draw of the histogram. The spread of totals is then too narrow.</source>
  <translation>Désactive le bootstrap spatial, qui donne à chaque réalisation son propre tirage de l’histogramme. La dispersion des totaux est alors trop faible.</translation>
</message>
<message>
  <source>Estimator</source>
  <translation>Estimateur</translation>
</message>
<message>
  <source>'replicates' draws from the closest replicates, with kriging and steering. 'series' is the published one: it draws from an orthogonal series over all replicates, and is slower.</source>
  <translation>'replicates' tire parmi les répliques les plus proches, avec krigeage et contrôle de l'histogramme. 'series' est celui des articles : il tire dans une série orthogonale sur toutes les répliques, et il est plus lent.</translation>
</message>
<message>
  <source>Basis</source>
  <translation>Base</translation>
</message>
<message>
  <source>The series that approximates the density: Legendre-like splines or Legendre polynomials.</source>
  <translation>La série qui approche la densité : splines de type Legendre ou polynômes de Legendre.</translation>
</message>
<message>
  <source>Order</source>
  <translation>Ordre</translation>
</message>
<message>
  <source>The polynomials' highest degree: by default 3 for splines, and for Legendre 7, or 16 with the estimator 'series'.</source>
  <translation>Le plus haut degré des polynômes : par défaut 3 pour les splines, et pour Legendre 7, ou 16 avec l'estimateur 'series'.</translation>
</message>
<message>
  <source>Knots</source>
  <translation>Nœuds</translation>
</message>
<message>
  <source>The number of the splines' inner knots: by default 6, or 50 with the estimator 'series'.</source>
  <translation>Le nombre de nœuds intérieurs des splines : par défaut 6, ou 50 avec l'estimateur 'series'.</translation>
</message>
<message>
  <source>Undamped series</source>
  <translation>Série non amortie</translation>
</message>
<message>
  <source>As in the papers, every neighbour takes the whole series, with its negative parts.</source>
  <translation>Comme dans les articles, chaque voisin prend la série entière, avec ses parties négatives.</translation>
</message>
<message>
  <source>Scale of the series</source>
  <translation>Échelle de la série</translation>
</message>
<message>
  <source>'ranks' expands the ranks of the values. 'linear' expands the values, as the papers do.</source>
  <translation>'ranks' développe les rangs des valeurs. 'linear' développe les valeurs, comme le font les articles.</translation>
</message>
<message>
  <source>Histogram</source>
  <translation>Histogramme</translation>
</message>
<message>
  <source>Whose histogram the realizations follow. Without samples it is the image's.</source>
  <translation>L'histogramme que suivent les réalisations. Sans échantillons, c'est celui de l'image.</translation>
</message>
<message>
  <source>Histogram control</source>
  <translation>Contrôle de l'histogramme</translation>
</message>
<message>
  <source>How hard each realization is steered to the histogram. At 0 the mean may drift.</source>
  <translation>La force avec laquelle chaque réalisation est ramenée vers l'histogramme. À 0, la moyenne peut dériver.</translation>
</message>
<message>
  <source>Leading statistics</source>
  <translation>Statistiques prioritaires</translation>
</message>
<message>
  <source>With 'samples', their spatial statistics outrank the image's wherever they have enough replicates. With 'training-image', or the estimator 'series', they only condition.</source>
  <translation>Avec 'samples', leurs statistiques spatiales priment sur celles de l'image là où ils ont assez de répliques. Avec 'training-image', ou l'estimateur 'series', ils ne font que conditionner.</translation>
</message>
<message>
  <source>Lag tolerance</source>
  <translation>Tolérance sur le pas</translation>
</message>
<message>
  <source>By what share of its length a lag between samples may be off its class's middle.</source>
  <translation>De quelle fraction de sa longueur un pas entre échantillons peut s'écarter du centre de sa classe.</translation>
</message>
<message>
  <source>By how many degrees a lag between samples may be off its class's middle.</source>
  <translation>De combien de degrés un pas entre échantillons peut s'écarter du centre de sa classe.</translation>
</message>
<message>
  <source>Superimpose the samples</source>
  <translation>Superposer les échantillons</translation>
</message>
<message>
  <source>For an image of the same ground: write the samples and their weights into it.</source>
  <translation>Pour une image du même terrain : y inscrit les échantillons et leurs poids.</translation>
</message>
<message>
  <source>The most samples and simulated cells in a template. By default set by --effort.</source>
  <translation>Le nombre maximal d'échantillons et de cellules simulées dans un gabarit. Par défaut, fixé par --effort.</translation>
</message>
<message>
  <source>Replicates</source>
  <translation>Répliques</translation>
</message>
<message>
  <source>How many replicates are scanned for each cell. By default set by --effort.</source>
  <translation>Le nombre de répliques examinées pour chaque cellule. Par défaut, fixé par --effort.</translation>
</message>
<message>
  <source>Image scale</source>
  <translation>Échelle de l'image</translation>
</message>
<message>
  <source>'ground' keeps the size that patterns have on the ground: a finer image is thinned and a coarser one refused. 'cells' takes one cell of the image as one cell of the grid.</source>
  <translation>'ground' conserve la taille des motifs sur le terrain : une image plus fine est sous-échantillonnée, une plus grossière est refusée. 'cells' prend une cellule de l'image pour une cellule de la grille.</translation>
</message>
<message>
  <source>Image variable</source>
  <translation>Variable de l'image</translation>
</message>
<message>
  <source>Which variable, column or band of the image to use, if it has several.</source>
  <translation>La variable, colonne ou bande de l'image à utiliser, s'il y en a plusieurs.</translation>
</message>
<message>
  <source>Image realization</source>
  <translation>Réalisation de l'image</translation>
</message>
<message>
  <source>Which realization to use, if the image is an ensemble.</source>
  <translation>La réalisation à utiliser, si l'image est un ensemble de réalisations.</translation>
</message>
<message>
  <source>Image size</source>
  <translation>Taille de l'image</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz of a GSLIB image whose title does not give them.</source>
  <translation>nx,ny ou nx,ny,nz d'une image GSLIB dont le titre ne les donne pas.</translation>
</message>
<message>
  <source>Anisotropy follows the domains</source>
  <translation>L'anisotropie suit les domaines</translation>
</message>
<message>
  <source>Follow the walls of each solid, or the outline in plan of other domains. By default only thin 3D domains are followed, and only if hidden holes gain by it.</source>
  <translation>Suit les épontes de chaque solide, ou le contour en plan des autres domaines. Par défaut, seuls les domaines 3D minces sont suivis, et seulement si les sondages masqués y gagnent.</translation>
</message>
<message>
  <source>Fixed anisotropy</source>
  <translation>Anisotropie fixe</translation>
</message>
<message>
  <source>Do not let it follow the domains.</source>
  <translation>L'empêche de suivre les domaines.</translation>
</message>
<message>
  <source>The ensemble file: .tif for GeoTIFF or .nc for NetCDF.</source>
  <translation>Le fichier de l'ensemble de réalisations : .tif pour GeoTIFF ou .nc pour NetCDF.</translation>
</message>
<message>
  <source>The mean of the realizations in each cell.</source>
  <translation>La moyenne des réalisations dans chaque cellule.</translation>
</message>
<message>
  <source>Probability above cutoff</source>
  <translation>Probabilité de dépasser la coupure</translation>
</message>
<message>
  <source>The share of realizations above each cutoff, from 0 to 1.</source>
  <translation>La fraction des réalisations au-dessus de chaque teneur de coupure, de 0 à 1.</translation>
</message>
<message>
  <source>High-order block simulation</source>
  <translation>Simulation de blocs d'ordre élevé</translation>
</message>
<message>
  <source>Simulate the mean grade of blocks with the spatial patterns of a training image.</source>
  <translation>Simule la teneur moyenne de blocs avec les motifs spatiaux d'une image d'entraînement.</translation>
</message>
<message>
  <source>Each block is drawn directly, given point samples and earlier blocks. The grid gives the blocks, and the image's cells are the points.</source>
  <translation>Chaque bloc est tiré directement, conditionnellement aux échantillons ponctuels et aux blocs précédents. La grille donne les blocs, et les cellules de l'image sont les points.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in a block. By default as many of the image's cells as fit, or else 4,4 and the composites in a block's height.</source>
  <translation>nx,ny ou nx,ny,nz : les points d'un bloc. Par défaut, autant de cellules de l'image qu'il en contient, ou sinon 4,4 et les composites sur la hauteur d'un bloc.</translation>
</message>
<message>
  <source>Joint high-order simulation</source>
  <translation>Simulation conjointe d'ordre élevé</translation>
</message>
<message>
  <source>Simulate several grades together, with the patterns and relations of training images.</source>
  <translation>Simule conjointement plusieurs teneurs, avec les motifs et les relations d'images d'entraînement.</translation>
</message>
<message>
  <source>Joint high-order simulation keeps the grades' joint cumulants, on points or on blocks. Realizations hold the samples exactly, and stay within the range of each histogram.</source>
  <translation>La simulation conjointe d'ordre élevé conserve les cumulants conjoints des teneurs, sur des points ou des blocs. Les réalisations respectent exactement les échantillons et restent dans l'étendue de chaque histogramme.</translation>
</message>
<message>
  <source>Two or more fields to simulate together. A sample may lack some of them.</source>
  <translation>Deux champs ou plus à simuler conjointement. Certains peuvent manquer à un échantillon.</translation>
</message>
<message>
  <source>Training images</source>
  <translation>Images d'entraînement</translation>
</message>
<message>
  <source>A raster for each of --value, in that order and all on the same cells. Or one file with bands, columns or variables of those names.</source>
  <translation>Un raster par champ de --value, dans cet ordre et tous sur les mêmes cellules. Ou un seul fichier avec des bandes, colonnes ou variables portant ces noms.</translation>
</message>
<message>
  <source>Image variables</source>
  <translation>Variables de l'image</translation>
</message>
<message>
  <source>The variable, column or band to use for each of --value, with commas between.</source>
  <translation>La variable, colonne ou bande à utiliser pour chaque champ de --value, séparées par des virgules.</translation>
</message>
<message>
  <source>Inequalities that every cell is to keep, with semicolons between them, such as: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</source>
  <translation>Inégalités que chaque cellule doit respecter, séparées par des points-virgules, comme : CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</translation>
</message>
<message>
  <source>Limit of the total</source>
  <translation>Limite du total</translation>
</message>
<message>
  <source>The most that the weighted sum of the grades may be, such as 100 for oxides.</source>
  <translation>Le maximum que peut atteindre la somme pondérée des teneurs, par exemple 100 pour des oxydes.</translation>
</message>
<message>
  <source>Weights in the total</source>
  <translation>Poids dans le total</translation>
</message>
<message>
  <source>One for each of --value, such as 1.43 to count Fe as Fe2O3, or 0 to leave a grade out. By default all 1.</source>
  <translation>Un par champ de --value, par exemple 1.43 pour compter Fe en Fe2O3, ou 0 pour exclure une teneur. Par défaut, tous à 1.</translation>
</message>
<message>
  <source>'replicates' draws all grades of a cell from one place in the images. 'factors' decorrelates the grades and simulates each factor apart, as published.</source>
  <translation>'replicates' tire toutes les teneurs d'une cellule d'un même endroit des images. 'factors' décorrèle les teneurs et simule chaque facteur à part, comme dans la méthode publiée.</translation>
</message>
<message>
  <source>Order of the joint cumulants</source>
  <translation>Ordre des cumulants conjoints</translation>
</message>
<message>
  <source>The highest order that is decorrelated, plotted and checked.</source>
  <translation>L'ordre le plus élevé qui est décorrélé, tracé et vérifié.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the cells are blocks of so many points. By default they are points.</source>
  <translation>nx,ny ou nx,ny,nz : les cellules sont des blocs de ce nombre de points. Par défaut, ce sont des points.</translation>
</message>
<message>
  <source>The unfolded joint cumulants of the grades, of their factors and of the realizations.</source>
  <translation>Les cumulants conjoints dépliés des teneurs, de leurs facteurs et des réalisations.</translation>
</message>
<message>
  <source>Build a training image</source>
  <translation>Créer une image d'entraînement</translation>
</message>
<message>
  <source>Build a training image for high-order simulation.</source>
  <translation>Crée une image d'entraînement pour la simulation d'ordre élevé.</translation>
</message>
<message>
  <source>From exploration samples it simulates one within their domains. From blast holes it grids one. From any raster it makes one by rescaling, rotating and matching the histogram.</source>
  <translation>À partir d'échantillons d'exploration, l'outil la simule dans leurs domaines. À partir de trous de tir, il la crée en les reportant sur une grille. À partir de tout raster, il la crée par mise à l'échelle, rotation et calage de l'histogramme.</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. With --source they give only the histogram.</source>
  <translation>Une couche de points ou une table avec des colonnes de coordonnées : CSV, Excel ou texte GSLIB. Avec --source, les échantillons ne donnent que l'histogramme.</translation>
</message>
<message>
  <source>Source raster</source>
  <translation>Raster source</translation>
</message>
<message>
  <source>A raster, such as a like deposit, whose patterns to take.</source>
  <translation>Un raster, par exemple d'un gisement analogue, dont reprendre les motifs.</translation>
</message>
<message>
  <source>Samples are dense</source>
  <translation>Échantillons denses</translation>
</message>
<message>
  <source>For blast holes: about one cell a sample, and nodata away from them.</source>
  <translation>Pour des trous de tir : environ une cellule par échantillon, et sans données loin d'eux.</translation>
</message>
<message>
  <source>Scale</source>
  <translation>Échelle</translation>
</message>
<message>
  <source>How many times larger the patterns of --source become: one factor, or x,y or x,y,z.</source>
  <translation>Combien de fois les motifs de --source sont agrandis : un facteur, ou x,y ou x,y,z.</translation>
</message>
<message>
  <source>Rotation</source>
  <translation>Rotation</translation>
</message>
<message>
  <source>By how many degrees --source is turned clockwise, after scaling.</source>
  <translation>De combien de degrés tourner --source dans le sens horaire, après la mise à l'échelle.</translation>
</message>
<message>
  <source>Source variable</source>
  <translation>Variable source</translation>
</message>
<message>
  <source>Which variable, column or band of --source to use, if it has several.</source>
  <translation>La variable, colonne ou bande de --source à utiliser, s'il y en a plusieurs.</translation>
</message>
<message>
  <source>Local azimuth</source>
  <translation>Azimut local</translation>
</message>
<message>
  <source>A raster of the direction of continuity, in degrees clockwise from north. By default it follows the outlines of --domains.</source>
  <translation>Un raster de la direction de continuité, en degrés dans le sens horaire depuis le nord. Par défaut, elle suit les contours de --domains.</translation>
</message>
<message>
  <source>The image: .tif or .nc.</source>
  <translation>L'image : .tif ou .nc.</translation>
</message>
<message>
  <source>Variogram-based simulation</source>
  <translation>Simulation par variogramme</translation>
</message>
<message>
  <source>Sequential Gaussian simulation</source>
  <translation>Simulation séquentielle gaussienne</translation>
</message>
<message>
  <source>Simulate a grade from its histogram and variogram.</source>
  <translation>Simule une teneur à partir de son histogramme et de son variogramme.</translation>
</message>
<message>
  <source>Sequential Gaussian simulation needs nothing but samples: it declusters them, takes their normal scores and fits a variogram.</source>
  <translation>La simulation séquentielle gaussienne n'a besoin que d'échantillons : elle les dégroupe, en fait l'anamorphose gaussienne et ajuste un variogramme.</translation>
</message>
<message>
  <source>The most samples and simulated cells that inform a cell.</source>
  <translation>Le nombre maximal d'échantillons et de cellules simulées qui informent une cellule.</translation>
</message>
<message>
  <source>Path</source>
  <translation>Chemin</translation>
</message>
<message>
  <source>One random path for all realizations, or one for each, which is many times slower.</source>
  <translation>Un chemin aléatoire pour toutes les réalisations, ou un pour chacune, ce qui est bien plus lent.</translation>
</message>
<message>
  <source>Sampled cells</source>
  <translation>Cellules échantillonnées</translation>
</message>
<message>
  <source>'hold' gives a cell the value of its sample. 'simulate' draws the value at its centre, unless the sample is there. 'auto' holds, except under a trend where holes are closer than the default cells can tell apart.</source>
  <translation>'hold' donne à une cellule la valeur de son échantillon. 'simulate' tire la valeur en son centre, sauf si l’échantillon s’y trouve. 'auto' garde l’échantillon, sauf avec une tendance là où les sondages sont trop proches pour les cellules par défaut.</translation>
</message>
<message>
  <source>A raster of the direction of continuity in each place, in degrees clockwise from north.</source>
  <translation>Un raster de la direction de continuité en chaque lieu, en degrés dans le sens horaire depuis le nord.</translation>
</message>
<message>
  <source>'raw' simulates the values as they are, for a variable that is Gaussian already.</source>
  <translation>'raw' simule les valeurs telles quelles, pour une variable déjà gaussienne.</translation>
</message>
<message>
  <source>The mean of a raw or unconditional run. By default the declustered mean, or else 0.</source>
  <translation>La moyenne d'une simulation sans transformation ou non conditionnelle. Par défaut, la moyenne dégroupée, ou sinon 0.</translation>
</message>
<message>
  <source>Lowest value</source>
  <translation>Valeur minimale</translation>
</message>
<message>
  <source>Where the histogram's lower tail ends. By default at the lowest sample.</source>
  <translation>La fin de la queue inférieure de l'histogramme. Par défaut, l'échantillon le plus faible.</translation>
</message>
<message>
  <source>Highest value</source>
  <translation>Valeur maximale</translation>
</message>
<message>
  <source>Where the histogram's upper tail ends. By default at the highest sample.</source>
  <translation>La fin de la queue supérieure de l'histogramme. Par défaut, l'échantillon le plus fort.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: simulate so many points in each cell, and store their average.</source>
  <translation>nx,ny ou nx,ny,nz : simule ce nombre de points dans chaque cellule et enregistre leur moyenne.</translation>
</message>
<message>
  <source>Sequential indicator simulation</source>
  <translation>Simulation séquentielle d'indicatrices</translation>
</message>
<message>
  <source>Simulate rock types or other categories.</source>
  <translation>Simule des types de roche ou d'autres catégories.</translation>
</message>
<message>
  <source>Sequential indicator simulation kriges the probability of each category, with a variogram of its own. Give the result to a grade simulator as --domains to fill each rock with grades.</source>
  <translation>La simulation séquentielle d'indicatrices krige la probabilité de chaque catégorie, avec son propre variogramme. Donnez le résultat à un simulateur de teneurs comme --domains pour simuler les teneurs de chaque roche.</translation>
</message>
<message>
  <source>Category</source>
  <translation>Catégorie</translation>
</message>
<message>
  <source>The field with names or whole-number codes.</source>
  <translation>Le champ des noms ou des codes entiers.</translation>
</message>
<message>
  <source>Cleaning</source>
  <translation>Nettoyage</translation>
</message>
<message>
  <source>Remove specks by giving each cell the likeliest category of a window 3, 5 or 7 cells wide. It never changes a sample.</source>
  <translation>Supprime les cellules isolées en donnant à chaque cellule la catégorie la plus probable d'une fenêtre large de 3, 5 ou 7 cellules. Ne modifie jamais un échantillon.</translation>
</message>
<message>
  <source>'simple' leans on the global proportions far from samples, 'ordinary' on the local ones.</source>
  <translation>Loin des échantillons, 'simple' s'appuie sur les proportions globales, 'ordinary' sur les proportions locales.</translation>
</message>
<message>
  <source>Proportions</source>
  <translation>Proportions</translation>
</message>
<message>
  <source>The share of each category, in the order of the codes or of the alphabet. By default the declustered shares.</source>
  <translation>La proportion de chaque catégorie, dans l'ordre des codes ou l'ordre alphabétique. Par défaut, les proportions dégroupées.</translation>
</message>
<message>
  <source>Let the proportions drift</source>
  <translation>Laisser dériver les proportions</translation>
</message>
<message>
  <source>Do not steer the average of the realizations to the proportions.</source>
  <translation>Ne ramène pas la moyenne des réalisations vers les proportions.</translation>
</message>
<message>
  <source>Category realizations</source>
  <translation>Réalisations de catégories</translation>
</message>
<message>
  <source>Likeliest category</source>
  <translation>Catégorie la plus probable</translation>
</message>
<message>
  <source>The commonest category in each cell.</source>
  <translation>La catégorie la plus fréquente dans chaque cellule.</translation>
</message>
<message>
  <source>Probability of each category</source>
  <translation>Probabilité de chaque catégorie</translation>
</message>
<message>
  <source>The share of realizations with each category.</source>
  <translation>La fraction des réalisations ayant chaque catégorie.</translation>
</message>
<message>
  <source>Entropy</source>
  <translation>Entropie</translation>
</message>
<message>
  <source>How uncertain the category is, from 0 (certain) to 1 (all equally likely).</source>
  <translation>L'incertitude sur la catégorie, de 0 (certaine) à 1 (toutes équiprobables).</translation>
</message>
<message>
  <source>Simulate rock bodies</source>
  <translation>Simuler des corps rocheux</translation>
</message>
<message>
  <source>Simulate rock bodies from logged codes, with the doubt in their volume.</source>
  <translation>Simule des corps rocheux à partir des codes décrits, avec le doute sur leur volume.</translation>
</message>
<message>
  <source>The logs are continued between the holes, along a layering that bends with the intercepts. Give the result to a grade simulator as --domains.</source>
  <translation>Les logs sont prolongés entre les sondages, le long d'un litage qui se courbe avec les passes. Donnez le résultat à un simulateur de teneurs comme --domains.</translation>
</message>
<message>
  <source>Rock or grade field</source>
  <translation>Champ de roche ou de teneur</translation>
</message>
<message>
  <source>The field with the logged codes, or with --shell-cutoff a grade.</source>
  <translation>Le champ des codes décrits ou, avec --shell-cutoff, une teneur.</translation>
</message>
<message>
  <source>Groups</source>
  <translation>Groupes</translation>
</message>
<message>
  <source>Codes to join, such as: ore=BX,VN;waste=*. A * stands for all other codes.</source>
  <translation>Codes à réunir, par exemple : ore=BX,VN;waste=*. Un * tient lieu de tous les autres codes.</translation>
</message>
<message>
  <source>Without logs: the body is the stretches of the holes that average at least this grade.</source>
  <translation>Sans description : le corps est fait des passes des sondages dont la moyenne atteint cette teneur.</translation>
</message>
<message>
  <source>Minimum length</source>
  <translation>Longueur minimale</translation>
</message>
<message>
  <source>The shortest stretch of a grade shell, and of waste within it. By default three samples.</source>
  <translation>La plus courte passe d'une enveloppe de teneurs, et du stérile qu'elle contient. Par défaut, trois échantillons.</translation>
</message>
<message>
  <source>Layered rocks</source>
  <translation>Roches litées</translation>
</message>
<message>
  <source>The rocks whose intercepts set the layering, with commas. 'auto' takes all but the commonest, and 'none' makes all directions alike.</source>
  <translation>Les roches dont les passes fixent le litage, séparées par des virgules. 'auto' les prend toutes sauf la plus courante, et 'none' rend toutes les directions équivalentes.</translation>
</message>
<message>
  <source>Solids</source>
  <translation>Solides</translation>
</message>
<message>
  <source>A closed wireframe of each rock, round its likeliest cells and with its mean volume.</source>
  <translation>Un solide fermé pour chaque roche, autour de ses cellules les plus probables et de son volume moyen.</translation>
</message>
<message>
  <source>Cosimulation under inequality constraints</source>
  <translation>Cosimulation sous contraintes d'inégalité</translation>
</message>
<message>
  <source>Simulate grades together, where one limits another.</source>
  <translation>Simule conjointement des teneurs dont l'une limite l'autre.</translation>
</message>
<message>
  <source>Silica cannot exceed what iron leaves room for, nor soluble copper the total. The tool fits that line and a joint variogram model, and no simulated cell crosses the line.</source>
  <translation>La silice ne peut dépasser la place que laisse le fer, ni le cuivre soluble le cuivre total. L'outil ajuste cette droite et un modèle de variogramme conjoint, et aucune cellule simulée ne franchit la droite.</translation>
</message>
<message>
  <source>Two or more fields, in the order of the hierarchy: first the one that sets the limit. A sample may lack some of them.</source>
  <translation>Deux champs ou plus, dans l'ordre hiérarchique : d'abord celui qui fixe la limite. Certains peuvent manquer à un échantillon.</translation>
</message>
<message>
  <source>'below' or 'above' a line, or 'none': one word for all values after the first, or one for each, with commas.</source>
  <translation>'below' (sous une droite), 'above' (au-dessus) ou 'none' : un mot pour toutes les valeurs après la première, ou un pour chacune, avec des virgules.</translation>
</message>
<message>
  <source>Slopes</source>
  <translation>Pentes</translation>
</message>
<message>
  <source>Your own slope for all lines or for each, such as 1 for a part of a total. By default fitted.</source>
  <translation>Votre propre pente pour toutes les droites ou pour chacune, par exemple 1 pour une partie d'un total. Par défaut, elle est ajustée.</translation>
</message>
<message>
  <source>Intercepts</source>
  <translation>Ordonnées à l'origine</translation>
</message>
<message>
  <source>Your own intercept for all lines or for each, with --slope. By default a line just bounds the samples.</source>
  <translation>Votre propre ordonnée à l'origine pour toutes les droites ou pour chacune, avec --slope. Par défaut, chaque droite borne les échantillons au plus près.</translation>
</message>
<message>
  <source>'stepwise' keeps the constraint, the histograms and the correlation. 'rejection' redraws what crosses the line, which bends the histogram. The other three are plain cokriging for comparison, and only count what crosses it.</source>
  <translation>'stepwise' conserve la contrainte, les histogrammes et la corrélation. 'rejection' tire à nouveau ce qui franchit la droite, ce qui déforme l'histogramme. Les trois autres sont du cokrigeage sans contrainte, pour comparaison, et ne font que compter ce qui la franchit.</translation>
</message>
<message>
  <source>Bounded by</source>
  <translation>Bornée par</translation>
</message>
<message>
  <source>For each value after the first, the earlier one that sets its limit. By default the first.</source>
  <translation>Pour chaque valeur après la première, la valeur antérieure qui fixe sa limite. Par défaut, la première.</translation>
</message>
<message>
  <source>Samples beyond a given line</source>
  <translation>Échantillons au-delà d'une droite donnée</translation>
</message>
<message>
  <source>'omit' takes the bounded value as not measured, 'clip' moves it onto the line, and 'stop' ends the run. The samples are listed either way.</source>
  <translation>'omit' tient la valeur bornée pour non mesurée, 'clip' la ramène sur la droite et 'stop' arrête l'exécution. Dans tous les cas, les échantillons sont listés.</translation>
</message>
<message>
  <source>Direct block simulation with MAF</source>
  <translation>Simulation directe de blocs par MAF</translation>
</message>
<message>
  <source>Simulate several correlated grades straight on mining blocks.</source>
  <translation>Simule plusieurs teneurs corrélées directement sur des blocs miniers.</translation>
</message>
<message>
  <source>The grades' normal scores are turned into min/max autocorrelation factors, each with a variogram of its own. Each block's points are drawn together and turned back into grades, and only their average is kept.</source>
  <translation>Les teneurs, après anamorphose gaussienne, sont converties en facteurs d'autocorrélation min/max, chacun avec son propre variogramme. Les points de chaque bloc sont tirés ensemble et reconvertis en teneurs, et seule leur moyenne est conservée.</translation>
</message>
<message>
  <source>Variogram models</source>
  <translation>Modèles de variogramme</translation>
</message>
<message>
  <source>A model file with the factors' models or with one joint model of the grades, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation>Un fichier avec les modèles des facteurs ou un modèle conjoint des teneurs, ou des réalisations qui les contiennent. À défaut, le modèle de chaque facteur est ajusté et enregistré.</translation>
</message>
<message>
  <source>Lag window</source>
  <translation>Fenêtre de pas</translation>
</message>
<message>
  <source>shortest,longest: the horizontal distances at which the factors are made uncorrelated. By default the window that leaves the least correlation at all distances.</source>
  <translation>min,max : les distances horizontales auxquelles les facteurs sont décorrélés. Par défaut, la fenêtre qui laisse le moins de corrélation à toutes les distances.</translation>
</message>
<message>
  <source>Height of the lag window</source>
  <translation>Hauteur de la fenêtre de pas</translation>
</message>
<message>
  <source>How far a pair in the window may differ in elevation. By default the samples' spacing.</source>
  <translation>L'écart de cote permis pour une paire de la fenêtre. Par défaut, l'espacement des échantillons.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in each block. By default 4,4 and as many levels as samples fit in its height, up to 4. With 1,1 the cells are points.</source>
  <translation>nx,ny ou nx,ny,nz : les points de chaque bloc. Par défaut 4,4 et autant de niveaux que sa hauteur contient d'échantillons, jusqu'à 4. Avec 1,1 les cellules sont des points.</translation>
</message>
<message>
  <source>The most samples and simulated blocks that inform a block.</source>
  <translation>Le nombre maximal d'échantillons et de blocs simulés qui informent un bloc.</translation>
</message>
<message>
  <source>Each factor's correlation with the grades, its variograms and its cross-variograms.</source>
  <translation>La corrélation de chaque facteur avec les teneurs, ses variogrammes et ses variogrammes croisés.</translation>
</message>
<message>
  <source>Points of realization 1</source>
  <translation>Points de la réalisation 1</translation>
</message>
<message>
  <source>The points whose averages are the first realization.</source>
  <translation>Les points dont les moyennes forment la première réalisation.</translation>
</message>
<message>
  <source>Projection pursuit simulation (PPMT)</source>
  <translation>Simulation par poursuite de projection (PPMT)</translation>
</message>
<message>
  <source>Simulate several grades whose relations are curved or bounded.</source>
  <translation>Simule plusieurs teneurs dont les relations sont courbes ou bornées.</translation>
</message>
<message>
  <source>The projection pursuit multivariate transform turns the grades into independent Gaussian factors. Each is simulated with its own variogram, and the way back restores the scatter plots.</source>
  <translation>La transformation multivariable par poursuite de projection convertit les teneurs en facteurs gaussiens indépendants. Chacun est simulé avec son propre variogramme, et la transformation inverse restitue les nuages de points.</translation>
</message>
<message>
  <source>A model file with the factors' models, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation>Un fichier avec les modèles des facteurs, ou des réalisations qui les contiennent. À défaut, le modèle de chaque facteur est ajusté et enregistré.</translation>
</message>
<message>
  <source>Results</source>
  <translation>Résultats</translation>
</message>
<message>
  <source>Summarize realizations</source>
  <translation>Résumer les réalisations</translation>
</message>
<message>
  <source>Map the mean, spread, quantiles and probabilities of an ensemble.</source>
  <translation>Cartographie la moyenne, la dispersion, les quantiles et les probabilités d'un ensemble de réalisations.</translation>
</message>
<message>
  <source>Each map is taken cell by cell over the realizations. The ensemble is read a window at a time, so it may be larger than memory. For categories, the E-type is the likeliest one, and each gets a probability.</source>
  <translation>Chaque carte est calculée cellule par cellule sur les réalisations. L'ensemble est lu fenêtre par fenêtre et peut donc dépasser la mémoire. Pour des catégories, l'E-type est la plus probable, et chacune reçoit une probabilité.</translation>
</message>
<message>
  <source>Ensemble</source>
  <translation>Ensemble de réalisations</translation>
</message>
<message>
  <source>Realizations written by one of the simulators.</source>
  <translation>Des réalisations écrites par l'un des simulateurs.</translation>
</message>
<message>
  <source>Percentiles</source>
  <translation>Centiles</translation>
</message>
<message>
  <source>Which quantiles to map, from 0 to 100. P10 has 10 % of the realizations below it.</source>
  <translation>Les quantiles à cartographier, de 0 à 100. 10 % des réalisations sont inférieures à P10.</translation>
</message>
<message>
  <source>Maps the probability of meeting this, and any --cutoff as well, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>Cartographie la probabilité de remplir ceci, ainsi que tout --cutoff, comme : Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>One for all variables, or one for each, with commas: %, fraction, ppm, ppb, g/t, oz/st or none. By default they are those that the samples stated.</source>
  <translation>Une pour toutes les variables, ou une pour chacune, avec des virgules : %, fraction, ppm, ppb, g/t, oz/st ou none. Par défaut, ce sont celles qu'indiquaient les échantillons.</translation>
</message>
<message>
  <source>Tolerance in %</source>
  <translation>Tolérance en %</translation>
</message>
<message>
  <source>How far from the E-type a realization may lie, for --within.</source>
  <translation>L'écart permis entre une réalisation et l'E-type, pour --within.</translation>
</message>
<message>
  <source>Summarize this variable alone, not all.</source>
  <translation>Résume cette seule variable, et non toutes.</translation>
</message>
<message>
  <source>Standard deviation</source>
  <translation>Écart-type</translation>
</message>
<message>
  <source>The standard deviation of the realizations in each cell.</source>
  <translation>L'écart-type des réalisations dans chaque cellule.</translation>
</message>
<message>
  <source>Quantiles</source>
  <translation>Quantiles</translation>
</message>
<message>
  <source>One layer for each of --percentiles.</source>
  <translation>Une couche pour chacun des --percentiles.</translation>
</message>
<message>
  <source>Probability within tolerance</source>
  <translation>Probabilité dans la tolérance</translation>
</message>
<message>
  <source>The share of realizations within --tolerance of the E-type, from 0 to 1.</source>
  <translation>La fraction des réalisations dont l'écart à l'E-type ne dépasse pas --tolerance, de 0 à 1.</translation>
</message>
<message>
  <source>Average to larger blocks</source>
  <translation>Moyenner en blocs plus grands</translation>
</message>
<message>
  <source>Average every realization to larger blocks.</source>
  <translation>Moyenne chaque réalisation sur des blocs plus grands.</translation>
</message>
<message>
  <source>Ore is selected in blocks, whose grades vary less than those of small cells, so reblock before applying a cutoff. Of categories, a block takes the one that fills most of it.</source>
  <translation>Le minerai est sélectionné par blocs, dont les teneurs varient moins que celles de petites cellules : moyennez donc en blocs avant d'appliquer une teneur de coupure. Pour des catégories, un bloc prend celle qui en occupe la plus grande part.</translation>
</message>
<message>
  <source>One size or x,y, which keep the levels, or x,y,z, in the units of the coordinates. By default two cells along x and y.</source>
  <translation>Une taille ou x,y, qui conservent les niveaux, ou x,y,z, dans les unités des coordonnées. Par défaut, deux cellules en x et en y.</translation>
</message>
<message>
  <source>Least coverage</source>
  <translation>Couverture minimale</translation>
</message>
<message>
  <source>The share of a block, from 0 to 1, that must have values. Other blocks are nodata. By default 0.5, or 0 if --input has partial cells.</source>
  <translation>La part d'un bloc, de 0 à 1, qui doit avoir des valeurs. Les autres blocs sont sans données. Par défaut 0.5, ou 0 si --input a des cellules partielles.</translation>
</message>
<message>
  <source>Keep the cells as sub-blocks</source>
  <translation>Garder les cellules comme sous-blocs</translation>
</message>
<message>
  <source>Each cell stays, and takes the mean grade of its block. So walls are kept, and no waste dilutes the ore.</source>
  <translation>Chaque cellule reste et prend la teneur moyenne de son bloc. Les épontes sont ainsi gardées, et aucun stérile ne dilue le minerai.</translation>
</message>
<message>
  <source>With --sub-blocks, the domains that share a block are averaged apart.</source>
  <translation>Avec --sub-blocks, les domaines qui partagent un bloc sont moyennés séparément.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3, for --block-density and the gaps of --density-raster. With a formula of the grades, they are averaged by mass.</source>
  <translation>Masse volumique sèche en t/m3, pour --block-density et les lacunes de --density-raster. Avec une formule des teneurs, celles-ci sont moyennées par la masse.</translation>
</message>
<message>
  <source>Density raster</source>
  <translation>Raster de densité</translation>
</message>
<message>
  <source>Averages by mass, not by volume. A raster or a block model in t/m3, or realizations of density, which are matched by number.</source>
  <translation>Fait la moyenne en masse, non en volume. Un raster ou un modèle de blocs en t/m3, ou des réalisations de densité, appariées par numéro.</translation>
</message>
<message>
  <source>Density from a block model</source>
  <translation>Densité d'un modèle de blocs</translation>
</message>
<message>
  <source>Blocks</source>
  <translation>Blocs</translation>
</message>
<message>
  <source>The ensemble of blocks: .tif for GeoTIFF or .nc for NetCDF.</source>
  <translation>L'ensemble de réalisations en blocs : .tif pour GeoTIFF ou .nc pour NetCDF.</translation>
</message>
<message>
  <source>Block density</source>
  <translation>Densité des blocs</translation>
</message>
<message>
  <source>Each block's tonnes over its whole volume. As the density raster of the grade-tonnage curves, it makes a partly filled block count for just what it holds.</source>
  <translation>Le tonnage de chaque bloc divisé par son volume entier. Comme raster de densité des courbes tonnage-teneur, elle ne fait compter un bloc partiellement rempli que pour ce qu'il contient.</translation>
</message>
<message>
  <source>Grade-tonnage curves</source>
  <translation>Courbes tonnage-teneur</translation>
</message>
<message>
  <source>Tabulate and plot tonnes, grade and metal against cutoff, with their uncertainty.</source>
  <translation>Tabule et trace le tonnage, la teneur et le métal en fonction de la teneur de coupure, avec leur incertitude.</translation>
</message>
<message>
  <source>Ore is every cell at or above the cutoff. Each realization gives one curve, and P10, P50 and P90 are taken over them. P10 is the 10th percentile, the low case.</source>
  <translation>Le minerai est toute cellule qui atteint ou dépasse la teneur de coupure. Chaque réalisation donne une courbe, et P10, P50 et P90 sont calculés sur ces courbes. P10 est le 10e centile, l'hypothèse basse.</translation>
</message>
<message>
  <source>The grade that the cutoffs apply to; by default the first. The others are reported within its ore.</source>
  <translation>La teneur à laquelle s'appliquent les coupures ; par défaut, la première. Les autres sont données dans le minerai qu'elle définit.</translation>
</message>
<message>
  <source>One or several, in the units of the grade. By default round steps over its range.</source>
  <translation>Une ou plusieurs, dans les unités de la teneur. Par défaut, des valeurs rondes couvrant son étendue.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3: a number, a formula of the grades, or one for each domain, as in lode=3.4;halo=2.8. A number also fills the gaps of --density-raster. Without either, it is that of the run, or else 2.7 with a warning.</source>
  <translation>Masse volumique sèche en t/m3 : un nombre, une formule des teneurs, ou une par domaine, comme dans lode=3.4;halo=2.8. Un nombre comble aussi les lacunes de --density-raster. Sans l'un ni l'autre, c'est celle de la simulation, sinon 2.7 avec un avertissement.</translation>
</message>
<message>
  <source>Thickness in metres</source>
  <translation>Épaisseur en mètres</translation>
</message>
<message>
  <source>Of a 2D model. Without it, tonnes are for each metre of thickness.</source>
  <translation>Celle d'un modèle 2D. À défaut, les tonnages sont par mètre d'épaisseur.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. Each domain is reported apart, and all together. What lies outside all domains is left out.</source>
  <translation>Solides (fichiers OBJ, STL, PLY, DXF, GOCAD ou Surpac), polygones, modèle de blocs, raster catégoriel ou réalisations de types de roche. Chaque domaine est rapporté à part, et tous ensemble. Ce qui est hors de tout domaine est écarté.</translation>
</message>
<message>
  <source>The density of each cell. A raster or a block model in t/m3, or realizations of density, which are matched by number.</source>
  <translation>La densité de chaque cellule. Un raster ou un modèle de blocs en t/m3, ou des réalisations de densité, appariées par numéro.</translation>
</message>
<message>
  <source>For a model without a CRS. 'auto' takes the unit that the samples stated, or else metres.</source>
  <translation>Pour un modèle sans SCR. 'auto' prend l'unité qu'indiquaient les échantillons, ou sinon le mètre.</translation>
</message>
<message>
  <source>Which to report, from 0 to 100. P10 has 10 % of the realizations below it.</source>
  <translation>Ceux à donner, de 0 à 100. 10 % des réalisations sont inférieures à P10.</translation>
</message>
<message>
  <source>For each domain and cutoff: the percentiles, the mean and every realization.</source>
  <translation>Pour chaque domaine et teneur de coupure : les centiles, la moyenne et chaque réalisation.</translation>
</message>
<message>
  <source>Tonnes, grade and metal against cutoff, with the spread of the realizations.</source>
  <translation>Tonnage, teneur et métal en fonction de la teneur de coupure, avec la dispersion des réalisations.</translation>
</message>
<message>
  <source>Classify by confidence</source>
  <translation>Classer selon la confiance</translation>
</message>
<message>
  <source>Map confidence classes, and give tonnes, grade and metal for each.</source>
  <translation>Cartographie des classes de confiance, et donne les tonnes, la teneur et le métal de chacune.</translation>
</message>
<message>
  <source>Measured ore has its metal known within the tolerance over a quarter's production, and indicated ore over a year's. Each class also needs holes close enough.</source>
  <translation>Le métal du minerai mesuré est connu dans la tolérance sur la production d'un trimestre, et celui du minerai indiqué sur celle d'un an. Chaque classe exige aussi des sondages assez proches.</translation>
</message>
<message>
  <source>One or several. The classes are of the ore above the first.</source>
  <translation>Une ou plusieurs. Les classes portent sur le minerai au-dessus de la première.</translation>
</message>
<message>
  <source>The error in metal that a production volume may have.</source>
  <translation>L'erreur en métal que peut avoir un volume de production.</translation>
</message>
<message>
  <source>Confidence in %</source>
  <translation>Confiance en %</translation>
</message>
<message>
  <source>How often the error must be within --tolerance.</source>
  <translation>À quelle fréquence l'erreur doit rester dans --tolerance.</translation>
</message>
<message>
  <source>Widest hole spacings</source>
  <translation>Espacements maximaux des sondages</translation>
</message>
<message>
  <source>Three distances: for measured, indicated and inferred. By default 1.25, 1.75 and 3 times the usual spacing in the ore.</source>
  <translation>Trois distances : pour mesuré, indiqué et présumé. Par défaut 1.25, 1.75 et 3 fois l'espacement habituel dans le minerai.</translation>
</message>
<message>
  <source>The samples' field with the grade, if it is not named as in --input.</source>
  <translation>Le champ des échantillons avec la teneur, s'il n'est pas nommé comme dans --input.</translation>
</message>
<message>
  <source>Only what lies in them is classified, and --density may name them.</source>
  <translation>Seul ce qui s'y trouve est classé, et --density peut les nommer.</translation>
</message>
<message>
  <source>The class of each cell.</source>
  <translation>La classe de chaque cellule.</translation>
</message>
<message>
  <source>For each class and cutoff: the percentiles, the mean and every realization.</source>
  <translation>Pour chaque classe et chaque coupure : les centiles, la moyenne et chaque réalisation.</translation>
</message>
<message>
  <source>Draw a plan or section</source>
  <translation>Dessiner un plan ou une coupe</translation>
</message>
<message>
  <source>Draw a plan, a cross-section or a long section to scale, with the holes.</source>
  <translation>Dessine à l'échelle un plan, une coupe transversale ou une coupe longitudinale, avec les sondages.</translation>
</message>
<message>
  <source>By default it runs across the strike, through the place with most metal.</source>
  <translation>Par défaut elle recoupe la direction du corps là où il y a le plus de métal.</translation>
</message>
<message>
  <source>Realizations or a summary, of grades or categories.</source>
  <translation>Des réalisations ou un résumé, de teneurs ou de catégories.</translation>
</message>
<message>
  <source>View</source>
  <translation>Vue</translation>
</message>
<message>
  <source>'cross' runs across the strike and 'long' along it. 'plan' is level.</source>
  <translation>'cross' recoupe la direction du corps et 'long' la suit. 'plan' est horizontal.</translation>
</message>
<message>
  <source>Azimuth</source>
  <translation>Azimut</translation>
</message>
<message>
  <source>The direction of the section from left to right, in degrees clockwise from north.</source>
  <translation>La direction de la coupe de gauche à droite, en degrés depuis le nord dans le sens horaire.</translation>
</message>
<message>
  <source>Through</source>
  <translation>Passe par</translation>
</message>
<message>
  <source>x,y or x,y,z of a point on the section, or just the elevation of a plan.</source>
  <translation>x,y ou x,y,z d'un point de la coupe, ou seulement la cote d'un plan.</translation>
</message>
<message>
  <source>Project the whole model</source>
  <translation>Projeter tout le modèle</translation>
</message>
<message>
  <source>Show grade times thickness through the whole model, and where the holes pierce it.</source>
  <translation>Montre la teneur fois l'épaisseur à travers tout le modèle, et où les sondages le traversent.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. They are outlined.</source>
  <translation>Des solides (fichiers OBJ, STL, PLY, DXF, GOCAD ou Surpac), des polygones, un modèle de blocs, un raster catégoriel ou des réalisations de types de roche. Leur contour est tracé.</translation>
</message>
<message>
  <source>An elevation raster, a mesh, contours or points.</source>
  <translation>Un raster d'altitude, un maillage, des courbes de niveau ou des points.</translation>
</message>
<message>
  <source>Cells that fail it are hatched, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>Les cellules qui ne la remplissent pas sont hachurées, comme : Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>Width</source>
  <translation>Largeur</translation>
</message>
<message>
  <source>Holes are shown within half of it on either side. By default their spacing.</source>
  <translation>Les sondages sont montrés jusqu'à sa moitié de chaque côté. Par défaut leur espacement.</translation>
</message>
<message>
  <source>Which to draw; by default the first.</source>
  <translation>Laquelle dessiner ; par défaut la première.</translation>
</message>
<message>
  <source>Realization</source>
  <translation>Réalisation</translation>
</message>
<message>
  <source>Which to draw, or which layer of a summary. By default the mean or likeliest category.</source>
  <translation>Laquelle dessiner, ou quelle couche d'un résumé. Par défaut la moyenne ou la catégorie la plus probable.</translation>
</message>
<message>
  <source>Colour breaks</source>
  <translation>Limites des couleurs</translation>
</message>
<message>
  <source>The values at which the colour changes. By default round ones that suit the whole model.</source>
  <translation>Les valeurs où la couleur change. Par défaut des valeurs rondes adaptées à tout le modèle.</translation>
</message>
<message>
  <source>For the scale of a model without a CRS.</source>
  <translation>Pour l'échelle d'un modèle sans SCR.</translation>
</message>
<message>
  <source>Figure</source>
  <translation>Dessin</translation>
</message>
<message>
  <source>As PNG, SVG or PDF.</source>
  <translation>En PNG, SVG ou PDF.</translation>
</message>
<message>
  <source>Extract or export</source>
  <translation>Extraire ou exporter</translation>
</message>
<message>
  <source>Take a variable, realization, level or vertical section out of an ensemble.</source>
  <translation>Extrait une variable, une réalisation, un niveau ou une coupe verticale d'un ensemble de réalisations.</translation>
</message>
<message>
  <source>It also reads summary maps, and writes a block model for other software as points, CSV, GSLIB or VTK. It can add the values to the rows of your own block model.</source>
  <translation>Il lit aussi les cartes de synthèse, et écrit un modèle de blocs pour d'autres logiciels en points, CSV, GSLIB ou VTK. Il peut ajouter les valeurs aux lignes de votre propre modèle de blocs.</translation>
</message>
<message>
  <source>Keep this variable alone.</source>
  <translation>Conserve cette seule variable.</translation>
</message>
<message>
  <source>Keep these realizations, or these layers of a summary, counted from 1.</source>
  <translation>Conserve ces réalisations, ou ces couches d'un résumé, comptées à partir de 1.</translation>
</message>
<message>
  <source>Level</source>
  <translation>Niveau</translation>
</message>
<message>
  <source>Keep this level, counted from 1 at the bottom.</source>
  <translation>Conserve ce niveau, compté à partir de 1 à la base.</translation>
</message>
<message>
  <source>Elevation</source>
  <translation>Cote</translation>
</message>
<message>
  <source>Keep the level that holds this elevation.</source>
  <translation>Conserve le niveau qui contient cette cote.</translation>
</message>
<message>
  <source>Vertical section</source>
  <translation>Coupe verticale</translation>
</message>
<message>
  <source>x1,y1,x2,y2 of a line. In the raster, x is the distance along it and y the elevation.</source>
  <translation>x1,y1,x2,y2 d'une ligne. Dans le raster, x est la distance le long de celle-ci et y la cote.</translation>
</message>
<message>
  <source>Onto this block model</source>
  <translation>Sur ce modèle de blocs</translation>
</message>
<message>
  <source>A table of blocks or points. Its rows come back in their order, with their own columns and those of --input.</source>
  <translation>Une table de blocs ou de points. Ses lignes reviennent dans leur ordre, avec leurs propres colonnes et celles de --input.</translation>
</message>
<message>
  <source>Summary instead of realizations</source>
  <translation>Synthèse au lieu des réalisations</translation>
</message>
<message>
  <source>With --onto: add each row's E-type and percentiles, or its likeliest category and the probability of each.</source>
  <translation>Avec --onto : ajoute le E-type et les centiles de chaque ligne, ou sa catégorie la plus probable et la probabilité de chacune.</translation>
</message>
<message>
  <source>With --onto: a summary, with the probability above each cutoff.</source>
  <translation>Avec --onto : une synthèse, avec la probabilité de dépasser chaque teneur de coupure.</translation>
</message>
<message>
  <source>Rocks</source>
  <translation>Roches</translation>
</message>
<message>
  <source>The rock types to keep, with commas. As domains, the result leaves the others unfilled.</source>
  <translation>Les types de roche à garder, avec des virgules. Comme domaines, le résultat laisse les autres vides.</translation>
</message>
<message>
  <source>Raster</source>
  <translation>Raster</translation>
</message>
<message>
  <source>What was kept, as .tif or .nc. On the command line and in Python, any extension of --points or --block-model works here too.</source>
  <translation>Ce qui a été conservé, en .tif ou .nc. En ligne de commande et en Python, toute extension de fichier de --points ou de --block-model convient aussi ici.</translation>
</message>
<message>
  <source>Block centres</source>
  <translation>Centres des blocs</translation>
</message>
<message>
  <source>A point at the centre of each cell with data, with a field for each realization.</source>
  <translation>Un point au centre de chaque cellule renseignée, avec un champ par réalisation.</translation>
</message>
<message>
  <source>Block model file</source>
  <translation>Fichier de modèle de blocs</translation>
</message>
<message>
  <source>By its extension: CSV, GSLIB text (.gslib, .dat) or VTK (.vtk).</source>
  <translation>Selon son extension : CSV, texte GSLIB (.gslib, .dat) ou VTK (.vtk).</translation>
</message>
<message>
  <source>Validate realizations</source>
  <translation>Valider les réalisations</translation>
</message>
<message>
  <source>Check realizations against their samples, model and training image, and write a report.</source>
  <translation>Confronte les réalisations à leurs échantillons, à leur modèle et à leur image d'entraînement, et écrit un rapport.</translation>
</message>
<message>
  <source>Each check reads pass, marginal or fail against limits that the report states. The fields, declustering, support, models and constraints are taken from the ensemble's own record.</source>
  <translation>Chaque vérification est réussie (pass), limite (marginal) ou en échec (fail), selon des seuils que le rapport indique. Les champs, le dégroupement, le support, les modèles et les contraintes sont ceux enregistrés dans l'ensemble.</translation>
</message>
<message>
  <source>The samples that the realizations were drawn from. An unconditional run needs none.</source>
  <translation>Les échantillons qui ont servi à générer les réalisations. Une simulation non conditionnelle n'en a pas besoin.</translation>
</message>
<message>
  <source>Held-out samples</source>
  <translation>Échantillons mis de côté</translation>
</message>
<message>
  <source>Samples with the same fields that the run did not see. They test its forecasts.</source>
  <translation>Des échantillons aux mêmes champs, que la simulation n'a pas vus. Ils testent ses prévisions.</translation>
</message>
<message>
  <source>One for each variable. By default those of the run, if they lie beside --input or --samples.</source>
  <translation>Une par variable. Par défaut, celles de la simulation, si elles se trouvent à côté de --input ou de --samples.</translation>
</message>
<message>
  <source>The domains or realizations of rock types that the run filled, to check each apart. By default those of the run, if they lie beside --input or --samples.</source>
  <translation>Les domaines ou les réalisations de types de roche que la simulation a remplis, pour vérifier chacun à part. Par défaut, ceux de la simulation, s'ils se trouvent à côté de --input ou de --samples.</translation>
</message>
<message>
  <source>The field for each variable of --input, if their names differ.</source>
  <translation>Le champ de chaque variable de --input, si leurs noms diffèrent.</translation>
</message>
<message>
  <source>The field that names the polygons of --domains. By default that of the run.</source>
  <translation>Le champ qui nomme les polygones de --domains. Par défaut, celui de la simulation.</translation>
</message>
<message>
  <source>Report</source>
  <translation>Rapport</translation>
</message>
<message>
  <source>One HTML file with the verdicts and the plots. It needs no network.</source>
  <translation>Un seul fichier HTML avec les verdicts et les graphiques. Il n'a pas besoin du réseau.</translation>
</message>
<message>
  <source>The number of checks that are marginal</source>
  <translation>Le nombre de vérifications limites</translation>
</message>
<message>
  <source>Cross-validate on hidden holes</source>
  <translation>Validation croisée sur sondages masqués</translation>
</message>
<message>
  <source>Score a method on drillholes that it has not seen.</source>
  <translation>Évalue une méthode sur des sondages qu’elle n’a pas vus.</translation>
</message>
<message>
  <source>Whole holes are hidden, everything is fitted again without them, and the realizations are compared with what the hidden holes found.</source>
  <translation>Des sondages entiers sont masqués, tout est ajusté de nouveau sans eux, et les réalisations sont comparées à ce que les sondages masqués ont trouvé.</translation>
</message>
<message>
  <source>The field to simulate, or several for a method that takes several.</source>
  <translation>Le champ à simuler, ou plusieurs pour une méthode qui en accepte plusieurs.</translation>
</message>
<message>
  <source>The tool to score. It takes the same inputs here, and has the same defaults.</source>
  <translation>L’outil à évaluer. Il prend ici les mêmes entrées et les mêmes valeurs par défaut.</translation>
</message>
<message>
  <source>For the high-order methods: a raster for each of --value.</source>
  <translation>Pour les méthodes d’ordre élevé : un raster pour chaque champ de --value.</translation>
</message>
<message>
  <source>Folds</source>
  <translation>Plis</translation>
</message>
<message>
  <source>Into how many lots the holes are dealt. Each lot is hidden once.</source>
  <translation>En combien de lots les sondages sont répartis. Chaque lot est masqué une fois.</translation>
</message>
<message>
  <source>Variant</source>
  <translation>Variante</translation>
</message>
<message>
  <source>What cosim and joint-hosim call their method. 'auto' takes their default.</source>
  <translation>Ce que cosim et joint-hosim appellent leur méthode. 'auto' prend leur valeur par défaut.</translation>
</message>
<message>
  <source>For sis and krige. 'auto' takes their default.</source>
  <translation>Pour sis et krige. 'auto' prend leur valeur par défaut.</translation>
</message>
<message>
  <source>The most that inform a cell. By default as in the method.</source>
  <translation>Le maximum qui informe une cellule. Par défaut, comme dans la méthode.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in a block.</source>
  <translation>nx,ny ou nx,ny,nz : les points d’un bloc.</translation>
</message>
<message>
  <source>Hidden samples</source>
  <translation>Échantillons masqués</translation>
</message>
<message>
  <source>Each hidden sample with its fold, its forecast and its score.</source>
  <translation>Chaque échantillon masqué avec son pli, sa prévision et son score.</translation>
</message>
<message>
  <source>The accuracy plot, forecasts against outcomes, and the skill by distance.</source>
  <translation>Le graphique d’exactitude, les prévisions face aux valeurs réelles et la qualité selon la distance.</translation>
</message>
<message>
  <source>The CRPS over that of the samples' histogram</source>
  <translation>Le CRPS rapporté à celui de l’histogramme des échantillons</translation>
</message>
<message>
  <source>The share of hidden samples within the central 80 percent</source>
  <translation>La part des échantillons masqués dans les 80 pour cent centraux</translation>
</message>
<message>
  <source>All figures, as JSON</source>
  <translation>Tous les chiffres, en JSON</translation>
</message>
<message>
  <source>geostatistics, mining</source>
  <translation>géostatistique, mine</translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths.</source>
  <translation>La longueur d'un composite, dans l'unité des profondeurs.</translation>
</message>
<message>
  <source>Samples to maps, high-order</source>
  <translation>Des échantillons aux cartes, ordre élevé</translation>
</message>
<message>
  <source>Simulate a grade with the patterns of a training image, map its mean and its chance of exceeding a cutoff, and check the result in a report.</source>
  <translation>Simule une teneur avec les motifs d'une image d'entraînement, cartographie sa moyenne et sa probabilité de dépasser une teneur de coupure, et vérifie le résultat dans un rapport.</translation>
</message>
<message>
  <source>Cell size of the training image</source>
  <translation>Taille de cellule de l'image d'entraînement</translation>
</message>
<message>
  <source>One size, or x,y,z. By default half the block size, if that is given.</source>
  <translation>Une taille, ou x,y,z. Par défaut, la moitié de la taille de bloc, si elle est donnée.</translation>
</message>
<message>
  <source>Drillholes to blocks, high-order</source>
  <translation>Des sondages aux blocs, ordre élevé</translation>
</message>
<message>
  <source>Composite the drillholes, simulate a training image from them, and simulate one grade on blocks. A report checks the blocks, and grade-tonnage curves sum them up.</source>
  <translation>Composite les sondages, en simule une image d'entraînement, puis simule une teneur sur des blocs. Un rapport vérifie les blocs, et des courbes tonnage-teneur les résument.</translation>
</message>
<message>
  <source>Samples to maps of several grades, high-order</source>
  <translation>Des échantillons aux cartes de plusieurs teneurs, ordre élevé</translation>
</message>
<message>
  <source>Simulate several grades together with the patterns and relations of training images, map them, and check the result in a report.</source>
  <translation>Simule conjointement plusieurs teneurs avec les motifs et les relations d'images d'entraînement, les cartographie et vérifie le résultat dans un rapport.</translation>
</message>
<message>
  <source>Drillholes to blocks of several grades, MAF</source>
  <translation>Des sondages aux blocs de plusieurs teneurs, MAF</translation>
</message>
<message>
  <source>Composite the drillholes and simulate correlated grades straight on blocks. A report checks the blocks, and grade-tonnage curves sum them up at cutoffs of the first grade.</source>
  <translation>Composite les sondages et simule des teneurs corrélées directement sur des blocs. Un rapport vérifie les blocs, et des courbes tonnage-teneur les résument selon des coupures sur la première teneur.</translation>
</message>
<message>
  <source>Samples to rock types, then constrained grades</source>
  <translation>Des échantillons aux types de roche, puis aux teneurs contraintes</translation>
</message>
<message>
  <source>Simulate the rock types, then fill each rock with grades of which the first limits the others. A report checks the grades, and grade-tonnage curves sum them up by rock.</source>
  <translation>Simule les types de roche puis, dans chaque roche, des teneurs dont la première limite les autres. Un rapport vérifie les teneurs, et des courbes tonnage-teneur les résument par roche.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3. Without it, 2.7 is assumed.</source>
  <translation>Densité apparente sèche en t/m3. Sans elle, 2.7 est supposé.</translation>
</message>
<message>
  <source>Grade-tonnage table</source>
  <translation>Table tonnage-teneur</translation>
</message>
<message>
  <source>'{python}' does not start ({reason}). Choose another Python.</source>
  <translation>'{python}' ne démarre pas ({reason}). Choisissez un autre Python.</translation>
</message>
<message>
  <source>Orecast has no engine: '{python}' is older than Python {version}.</source>
  <translation>Orecast n'a pas de moteur : '{python}' est antérieur à Python {version}.</translation>
</message>
<message>
  <source>This version of Orecast needs {packages}, which '{python}' lacks.</source>
  <translation>Cette version d'Orecast a besoin de {packages}, que '{python}' n'a pas.</translation>
</message>
<message>
  <source>The engine '{python}' ended without an answer (status {status}). If memory ran out, use larger cells. Otherwise: {remedy}</source>
  <translation>Le moteur '{python}' s'est arrêté sans répondre (code {status}). Si la mémoire a manqué, utilisez des cellules plus grandes. Sinon : {remedy}</translation>
</message>
<message>
  <source>{format} files</source>
  <translation>Fichiers {format}</translation>
</message>
<message>
  <source>Selected domain polygons only</source>
  <translation>Polygones de domaine sélectionnés uniquement</translation>
</message>
<message>
  <source>Use only the polygons that are selected in the layer.</source>
  <translation>Utilise uniquement les polygones sélectionnés dans la couche.</translation>
</message>
<message>
  <source>Wireframe files</source>
  <translation>Fichiers de solides</translation>
</message>
<message>
  <source>OBJ, STL, PLY, DXF, GOCAD or Surpac solids, to use as the domains.</source>
  <translation>Solides OBJ, STL, PLY, DXF, GOCAD ou Surpac, à utiliser comme domaines.</translation>
</message>
<message>
  <source>Run "Set up the engine" (orecast:setup) in the Processing toolbox, under Orecast. It is needed once, and after an update that needs other packages.</source>
  <translation>Exécutez "Installer le moteur" (orecast:setup) dans la boîte à outils de traitements, sous Orecast. Il le faut une fois, puis après une mise à jour qui demande d'autres paquets.</translation>
</message>
<message>
  <source>Install Orecast's requirements.txt into it, or empty ORECAST_PYTHON and the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation>Installez-y le requirements.txt d'Orecast, ou videz ORECAST_PYTHON et le réglage Python dans Options, Traitement, Fournisseurs, Orecast.</translation>
</message>
<message>
  <source>There is no Python '{python}'. Correct or empty ORECAST_PYTHON, or the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation>Le Python '{python}' n'existe pas. Corrigez ou videz ORECAST_PYTHON, ou le réglage Python dans Options, Traitement, Fournisseurs, Orecast.</translation>
</message>
<message>
  <source>Orecast has no engine yet.</source>
  <translation>Orecast n'a pas encore de moteur.</translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine. Save it as GeoTIFF, and use that.</source>
  <translation>Impossible de transmettre '{layer}' au moteur. Enregistrez la couche en GeoTIFF et utilisez ce fichier.</translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine ({reason}). Save it as a GeoPackage, and use that.</source>
  <translation>Impossible de transmettre '{layer}' au moteur ({reason}). Enregistrez la couche en GeoPackage et utilisez ce fichier.</translation>
</message>
<message>
  <source>Give either {first} or {second}, not both.</source>
  <translation>Donnez {first} ou {second}, pas les deux.</translation>
</message>
<message>
  <source>The engine could not be set up, and any earlier one is unchanged.</source>
  <translation>Le moteur n'a pas pu être installé ; s'il y en avait un, il est inchangé.</translation>
</message>
<message>
  <source>Install Python 3.12 from python.org, and set up the engine again.</source>
  <translation>Installez Python 3.12 depuis python.org, puis réinstallez le moteur.</translation>
</message>
<message>
  <source>Compiling and trying the engine</source>
  <translation>Compilation et essai du moteur</translation>
</message>
<message>
  <source>Looking for the packages</source>
  <translation>Recherche des paquets</translation>
</message>
<message>
  <source>Creating the environment</source>
  <translation>Création de l'environnement</translation>
</message>
<message>
  <source>'{folder}' cannot be written ({reason}). Let running Orecast tools finish, and try again.</source>
  <translation>Impossible d'écrire dans '{folder}' ({reason}). Laissez les outils Orecast en cours se terminer, puis réessayez.</translation>
</message>
<message>
  <source>Choose another Python.</source>
  <translation>Choisissez un autre Python.</translation>
</message>
<message>
  <source>'{python}' comes without pip. On Debian or Ubuntu, install the package python3-venv; or choose another Python.</source>
  <translation>'{python}' est fourni sans pip. Sous Debian ou Ubuntu, installez le paquet python3-venv ; ou choisissez un autre Python.</translation>
</message>
<message>
  <source>'{python}' is no 64-bit Python {version} or later that runs outside QGIS.</source>
  <translation>'{python}' n'est pas un Python 64 bits {version} ou ultérieur qui fonctionne hors de QGIS.</translation>
</message>
<message>
  <source>This machine has no 64-bit Python {version} or later that runs outside QGIS.</source>
  <translation>Cette machine n'a pas de Python 64 bits {version} ou ultérieur qui fonctionne hors de QGIS.</translation>
</message>
<message>
  <source>The engine is made from {python}.</source>
  <translation>Le moteur est créé à partir de {python}.</translation>
</message>
<message>
  <source>Orecast levels</source>
  <translation>Niveaux d'Orecast</translation>
</message>
<message>
  <source>One level down</source>
  <translation>Descendre d'un niveau</translation>
</message>
<message>
  <source>One level up</source>
  <translation>Monter d'un niveau</translation>
</message>
<message>
  <source>Elevation {z}</source>
  <translation>Cote {z}</translation>
</message>
<message>
  <source>'{file}' is also an input. Give the output another name.</source>
  <translation>'{file}' est aussi une entrée. Donnez un autre nom à la sortie.</translation>
</message>
<message>
  <source>'{layer}' refused a feature ({reason}). Write a GeoPackage.</source>
  <translation>'{layer}' a refusé une entité ({reason}). Enregistrez la sortie en GeoPackage.</translation>
</message>
<message>
  <source>The disk is full. The engine needs 1.3 GB free in the QGIS profile to be set up.</source>
  <translation>Le disque est plein. Pour s'installer, le moteur a besoin de 1.3 Go libres dans le profil QGIS.</translation>
</message>
<message>
  <source>The proxy did not let the download through. Check its address and password under Settings, Options, Network, or give a folder of wheels.</source>
  <translation>Le proxy n'a pas laissé passer le téléchargement. Vérifiez son adresse et son mot de passe dans Préférences, Options, Réseau, ou indiquez un dossier de wheels.</translation>
</message>
<message>
  <source>The download's certificate is not trusted, as happens behind a company's proxy. Name the company's certificate file in the variable PIP_CERT, or give a folder of wheels.</source>
  <translation>Le certificat du téléchargement n'est pas reconnu, comme cela arrive derrière le proxy d'une entreprise. Indiquez le fichier de certificat de l'entreprise dans la variable PIP_CERT, ou indiquez un dossier de wheels.</translation>
</message>
<message>
  <source>The package index cannot be reached. Check the internet connection and QGIS's proxy settings, or give a folder of wheels.</source>
  <translation>L'index des paquets est injoignable. Vérifiez la connexion internet et les paramètres de proxy de QGIS, ou indiquez un dossier de wheels.</translation>
</message>
<message>
  <source>The profile's path is too long for Windows. Use a profile in a shorter path, or turn on long paths in Windows.</source>
  <translation>Le chemin du profil est trop long pour Windows. Utilisez un profil au chemin plus court, ou activez les chemins longs dans Windows.</translation>
</message>
<message>
  <source>pip failed, for the reason below.</source>
  <translation>pip a échoué pour la raison ci-dessous.</translation>
</message>
<message>
  <source>A package has no wheel for this system and Python. Build from Python 3.12.</source>
  <translation>Un paquet n'a pas de wheel pour ce système et ce Python. Installez le moteur à partir de Python 3.12.</translation>
</message>
<message>
  <source>Installing the packages</source>
  <translation>Installation des paquets</translation>
</message>
<message>
  <source>'{folder}' must hold wheels of all requirements for this system and Python.</source>
  <translation>'{folder}' doit contenir les wheels de toutes les dépendances pour ce système et ce Python.</translation>
</message>
<message>
  <source>Fetching {package}</source>
  <translation>Récupération de {package}</translation>
</message>
<message>
  <source>Python of the engine (empty for the one that Orecast sets up)</source>
  <translation>Python du moteur (vide pour celui qu'installe Orecast)</translation>
</message>
<message>
  <source>Set up the engine</source>
  <translation>Installer le moteur</translation>
</message>
<message>
  <source>Run this once before the other Orecast tools. It installs about 1 GB of Python packages in a folder of your QGIS profile, and compiles the methods, which takes a minute or two. It needs no administrator, and changes nothing in QGIS itself.</source>
  <translation>Exécutez ceci une fois avant les autres outils Orecast. L'outil installe environ 1 Go de paquets Python dans un dossier de votre profil QGIS, puis compile les méthodes, ce qui prend une ou deux minutes. Il n'exige pas de droits d'administrateur et ne modifie rien dans QGIS même.</translation>
</message>
<message>
  <source>Folder of wheels</source>
  <translation>Dossier de wheels</translation>
</message>
<message>
  <source>For a machine without internet: install from this folder alone.</source>
  <translation>Pour une machine sans internet : installe uniquement depuis ce dossier.</translation>
</message>
<message>
  <source>Python to build from</source>
  <translation>Python de base</translation>
</message>
<message>
  <source>Python 3.10 or later. By default QGIS's own, or else one that is found.</source>
  <translation>Python 3.10 ou ultérieur. Par défaut, celui de QGIS, ou sinon un autre trouvé sur la machine.</translation>
</message>
<message>
  <source>The engine is ready.</source>
  <translation>Le moteur est prêt.</translation>
</message>
<message>
  <source>The tools use '{python}' until ORECAST_PYTHON and its setting are empty.</source>
  <translation>Les outils utilisent '{python}' tant que ORECAST_PYTHON et son réglage ne sont pas tous deux vides.</translation>
</message>
<message>
  <source>Run it again to repair or update the engine.</source>
  <translation>Relancez-le pour réparer ou mettre à jour le moteur.</translation>
</message>
<message>
  <source>The engine's Python</source>
  <translation>Le Python du moteur</translation>
</message>
<message>
  <source>Workflows</source>
  <translation>Chaînes de traitement</translation>
</message>
</context>
</TS>
