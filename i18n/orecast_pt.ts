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
  <source>Drillholes to a resource report</source>
  <translation>Dos furos ao relatório de recursos</translation>
</message>
<message>
  <source>Go from drillhole tables to tonnes, grade and metal with their uncertainty, in one report.</source>
  <translation>Vai das tabelas de furos a toneladas, teor e metal com sua incerteza, em um só relatório.</translation>
</message>
<message>
  <source>It composites the holes, finds the mineralized domains, treats extreme grades, simulates, tests itself on hidden holes and classifies. The report gives each choice with its reason. Run it again in the same folder to resume, or to change a choice.</source>
  <translation>Compõe os furos, encontra os domínios mineralizados, trata os teores extremos, simula, testa-se com furos ocultos e classifica. O relatório dá cada escolha com o seu motivo. Execute-o de novo na mesma pasta para retomar ou para mudar uma escolha.</translation>
</message>
<message>
  <source>Collars</source>
  <translation>Bocas de furo</translation>
</message>
<message>
  <source>Where each hole starts: a point layer, or a table with coordinate columns.</source>
  <translation>Onde cada furo começa: uma camada de pontos ou uma tabela com colunas de coordenadas.</translation>
</message>
<message>
  <source>Surveys</source>
  <translation>Desvios</translation>
</message>
<message>
  <source>Dip and azimuth at depths along each hole. Without it, holes follow the dip and azimuth in --collars, or are vertical.</source>
  <translation>Mergulho e azimute em várias profundidades de cada furo. Sem esta tabela, os furos seguem o mergulho e o azimute de --collars, ou são verticais.</translation>
</message>
<message>
  <source>Assays</source>
  <translation>Análises</translation>
</message>
<message>
  <source>Grades between two depths along each hole.</source>
  <translation>Teores entre duas profundidades ao longo de cada furo.</translation>
</message>
<message>
  <source>Lithology</source>
  <translation>Litologia</translation>
</message>
<message>
  <source>Rock types between two depths along each hole. It may be the same table as --intervals.</source>
  <translation>Tipos de rocha entre duas profundidades ao longo de cada furo. Pode ser a mesma tabela de --intervals.</translation>
</message>
<message>
  <source>Grades</source>
  <translation>Teores</translation>
</message>
<message>
  <source>One or several fields. Several are simulated together, and the cutoffs apply to the first unless there is an --equivalent.</source>
  <translation>Um ou vários campos. Vários são simulados em conjunto, e os teores de corte valem para o primeiro, a menos que haja --equivalent.</translation>
</message>
<message>
  <source>Cutoffs</source>
  <translation>Teores de corte</translation>
</message>
<message>
  <source>One or several, in the units of the grade. The report leads with the first. By default the grade that best parts rich assays from poor, which is no economic cutoff.</source>
  <translation>Um ou vários, nas unidades do teor. O relatório começa pelo primeiro. Por padrão, o teor que melhor separa as análises ricas das pobres, que não é um teor de corte econômico.</translation>
</message>
<message>
  <source>Density</source>
  <translation>Densidade</translation>
</message>
<message>
  <source>Dry bulk density in t/m3: a number, a formula of the grades, one for each domain as in lode=3.4;halo=2.8, or a field to simulate. By default that of the block model or of the assay table, or else 2.7.</source>
  <translation>Densidade aparente seca em t/m3: um número, uma fórmula dos teores, uma por domínio como em lode=3.4;halo=2.8, ou um campo a simular. Por padrão a do modelo de blocos ou da tabela de análises, ou então 2.7.</translation>
</message>
<message>
  <source>Domains</source>
  <translation>Domínios</translation>
</message>
<message>
  <source>Your own mineralized domains, as wireframe solids or a block model. Without them, they are simulated from the logged rocks or from a grade shell.</source>
  <translation>Seus próprios domínios mineralizados, como sólidos ou modelo de blocos. Sem eles, são simulados a partir das rochas descritas ou de um envelope de teor.</translation>
</message>
<message>
  <source>Topography</source>
  <translation>Topografia</translation>
</message>
<message>
  <source>An elevation raster, a mesh, contours or points. Only the part of a cell under it counts.</source>
  <translation>Um raster de elevação, uma superfície triangulada, curvas de nível ou pontos. Só conta a parte de uma célula que fica por baixo.</translation>
</message>
<message>
  <source>Topography from a mesh or points</source>
  <translation>Topografia de uma superfície triangulada ou de pontos</translation>
</message>
<message>
  <source>Grade units</source>
  <translation>Unidades de teor</translation>
</message>
<message>
  <source>One for all grades, or one for each, with commas: %, fraction, ppm, ppb, g/t or oz/st. By default they are those that the table states.</source>
  <translation>Uma para todos os teores, ou uma para cada um, com vírgulas: %, fraction, ppm, ppb, g/t ou oz/st. Por padrão são as que a tabela indica.</translation>
</message>
<message>
  <source>Unit of the coordinates</source>
  <translation>Unidade das coordenadas</translation>
</message>
<message>
  <source>For holes without a CRS. 'auto' takes the unit that the tables state. If they state none it takes metres, unless long holes with assays of 5 or 10 point to feet.</source>
  <translation>Para furos sem SRC. 'auto' adota a unidade que as tabelas indicam. Se não indicam nenhuma, adota metros, a menos que furos longos com análises de 5 ou 10 apontem para pés.</translation>
</message>
<message>
  <source>Equivalent grade</source>
  <translation>Teor equivalente</translation>
</message>
<message>
  <source>One grade that stands for several, to which any cutoffs apply. Give a formula, such as: Cu + 0.9 * Au. Or give prices and recoveries for a net smelter return, such as: Cu: 4.1/lb 88%; Au: 2400/oz 70%.</source>
  <translation>Um teor que representa vários, ao qual se aplicam os teores de corte. Informe uma fórmula, como: Cu + 0.9 * Au. Ou informe preços e recuperações para um retorno líquido de fundição, como: Cu: 4.1/lb 88%; Au: 2400/oz 70%.</translation>
</message>
<message>
  <source>Condition</source>
  <translation>Condição</translation>
</message>
<message>
  <source>What ore must meet besides, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>O que o minério deve atender além disso, por exemplo: Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>Block size</source>
  <translation>Tamanho do bloco</translation>
</message>
<message>
  <source>One size or x,y,z of the blocks in which ore is told from waste. By default about a quarter of the hole spacing.</source>
  <translation>Um tamanho ou x,y,z dos blocos em que o minério é separado do estéril. Por padrão, cerca de um quarto do espaçamento dos furos.</translation>
</message>
<message>
  <source>Rock field</source>
  <translation>Campo da rocha</translation>
</message>
<message>
  <source>The field with the rock type, if it is not recognised by its name.</source>
  <translation>O campo com o tipo de rocha, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Mineralized rocks</source>
  <translation>Rochas mineralizadas</translation>
</message>
<message>
  <source>The logged codes of each domain, such as: lode=QV,BX;halo=ALT. All others are waste.</source>
  <translation>Os códigos descritos de cada domínio, como: veio=QV,BX;halo=ALT. Todos os outros são estéril.</translation>
</message>
<message>
  <source>Cutoff of a grade shell</source>
  <translation>Teor de corte de um envelope</translation>
</message>
<message>
  <source>Draws the domain round the stretches of the holes that average at least this grade.</source>
  <translation>Traça o domínio em torno dos trechos de furo cuja média atinge ao menos este teor.</translation>
</message>
<message>
  <source>Top cut</source>
  <translation>Teto de teor (capping)</translation>
</message>
<message>
  <source>A grade or 'none', and for several grades their names too: Cu=2.5,Au=10. 'auto' cuts only if the richest hundredth of the mineralized composites holds over a tenth of their metal.</source>
  <translation>Um teor ou 'none', e para vários teores também os seus nomes: Cu=2.5,Au=10. 'auto' só corta se o centésimo mais rico dos compósitos mineralizados tiver mais de um décimo do seu metal.</translation>
</message>
<message>
  <source>Unassayed core</source>
  <translation>Testemunho não analisado</translation>
</message>
<message>
  <source>'barren' gives it a grade of 0, and 'missing' leaves it out. 'auto' takes it as barren, except in a mineralized rock.</source>
  <translation>'barren' dá-lhe um teor de 0 e 'missing' deixa-o de fora. 'auto' considera-o estéril, exceto em uma rocha mineralizada.</translation>
</message>
<message>
  <source>Composite length</source>
  <translation>Comprimento da composta</translation>
</message>
<message>
  <source>In the unit of the depths. By default the usual length of an assay, or a multiple of it.</source>
  <translation>Na unidade das profundidades. Por padrão, o comprimento usual de uma análise ou um múltiplo dele.</translation>
</message>
<message>
  <source>Method</source>
  <translation>Método</translation>
</message>
<message>
  <source>'auto' takes sgs for one grade, and cosim for several.</source>
  <translation>'auto' usa sgs para um teor e cosim para vários.</translation>
</message>
<message>
  <source>Realizations</source>
  <translation>Realizações</translation>
</message>
<message>
  <source>How many realizations to draw.</source>
  <translation>Quantas realizações gerar.</translation>
</message>
<message>
  <source>Seed</source>
  <translation>Semente</translation>
</message>
<message>
  <source>The same inputs and seed give the same realizations. A missing seed is drawn and recorded.</source>
  <translation>As mesmas entradas e semente geram as mesmas realizações. Se faltar a semente, ela é sorteada e registrada.</translation>
</message>
<message>
  <source>Below detection limit</source>
  <translation>Abaixo do limite de detecção</translation>
</message>
<message>
  <source>What a value such as &lt;0.01 becomes: half the limit, zero, the limit, or missing.</source>
  <translation>Em que se transforma um valor como &lt;0.01: metade do limite, zero, o limite ou valor ausente.</translation>
</message>
<message>
  <source>Negative values</source>
  <translation>Valores negativos</translation>
</message>
<message>
  <source>'detection' reads -0.01 as &lt;0.01, 'keep' as a true value, 'missing' as not measured. 'auto' decides between the first two for each field, and says how.</source>
  <translation>'detection' lê -0.01 como &lt;0.01, 'keep' como valor real e 'missing' como não medido. 'auto' decide entre os dois primeiros para cada campo e informa a decisão.</translation>
</message>
<message>
  <source>More codes for a missing value</source>
  <translation>Outros códigos de valor ausente</translation>
</message>
<message>
  <source>Numbers that mean 'not measured', besides -99, -999, -9999 and 1e21.</source>
  <translation>Números que significam “não medido”, além de -99, -999, -9999 e 1e21.</translation>
</message>
<message>
  <source>Fields to take as written</source>
  <translation>Campos a tomar como estão escritos</translation>
</message>
<message>
  <source>Fields in which no code, unit, layout, zone, angle or slipped coordinate is looked for, with commas between them. Each such reading names the field that turns it off.</source>
  <translation>Campos nos quais não se procura nenhum código, unidade, disposição, fuso, ângulo ou coordenada mal digitada, separados por vírgulas. Cada uma dessas leituras indica o campo que a desativa.</translation>
</message>
<message>
  <source>Places far from the rest</source>
  <translation>Locais longe dos demais</translation>
</message>
<message>
  <source>What becomes of a row that a typing slip, such as swapped x and y, may have misplaced. 'keep' only names it, 'mend' undoes the likely slip, and 'drop' leaves the row out.</source>
  <translation>O que fazer com uma linha que um erro de digitação, como x e y trocados, pode ter deslocado. 'keep' apenas a aponta, 'mend' desfaz o erro provável e 'drop' a exclui.</translation>
</message>
<message>
  <source>Decimal mark</source>
  <translation>Separador decimal</translation>
</message>
<message>
  <source>Needed only when a table leaves open whether 1,234 is about one or about a thousand.</source>
  <translation>Necessário apenas quando a tabela não deixa claro se 1,234 é cerca de um ou cerca de mil.</translation>
</message>
<message>
  <source>Text encoding</source>
  <translation>Codificação do texto</translation>
</message>
<message>
  <source>The code page of a text table that is neither Unicode nor Western, such as cp1251.</source>
  <translation>A página de código de uma tabela de texto que não seja Unicode nem ocidental, como cp1251.</translation>
</message>
<message>
  <source>CRS of the coordinates</source>
  <translation>SRC das coordenadas</translation>
</message>
<message>
  <source>For a table, or a layer with a wrong CRS: a code such as EPSG:28992, or 'none' for a mine grid.</source>
  <translation>Para uma tabela, ou uma camada com SRC errado: um código como EPSG:28992, ou 'none' para coordenadas locais de mina.</translation>
</message>
<message>
  <source>Domain name field</source>
  <translation>Campo do nome do domínio</translation>
</message>
<message>
  <source>Polygons or blocks with one name form one domain. Without it, all polygons do.</source>
  <translation>Polígonos ou blocos com o mesmo nome formam um domínio. Sem ele, todos os polígonos formam um só.</translation>
</message>
<message>
  <source>Dip convention</source>
  <translation>Convenção de mergulho</translation>
</message>
<message>
  <source>Straight down is -90 in 'negative-down', 90 in 'positive-down' and 0 in 'from-vertical'. 'auto' takes the one of the first two in which most holes go down. 'all-down' ignores the sign.</source>
  <translation>A vertical para baixo é -90 em 'negative-down', 90 em 'positive-down' e 0 em 'from-vertical'. 'auto' adota, das duas primeiras, aquela em que a maioria dos furos desce. 'all-down' ignora o sinal.</translation>
</message>
<message>
  <source>North of the azimuths</source>
  <translation>Norte dos azimutes</translation>
</message>
<message>
  <source>'auto' goes by a name such as Azimuth_True. Failing that, it is true north for collars in longitude and latitude, and otherwise the grid's.</source>
  <translation>'auto' guia-se por um nome como Azimuth_True. Na falta dele, é o norte verdadeiro para bocas de furo em longitude e latitude, e o norte de quadrícula nos demais casos.</translation>
</message>
<message>
  <source>Depth scale</source>
  <translation>Escala de profundidade</translation>
</message>
<message>
  <source>A unit of depth in the unit of the coordinates: 0.3048 for feet on a metric grid. By default 1, unless the columns' names give a unit, as in From_ft.</source>
  <translation>Uma unidade de profundidade na unidade das coordenadas: 0.3048 para pés com coordenadas métricas. Por padrão 1, a menos que os nomes das colunas indiquem uma unidade, como em From_ft.</translation>
</message>
<message>
  <source>Collars: hole</source>
  <translation>Bocas: furo</translation>
</message>
<message>
  <source>The field with the hole's name, if it is not recognised by its name.</source>
  <translation>O campo com o nome do furo, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Collars: X</source>
  <translation>Bocas: X</translation>
</message>
<message>
  <source>Overrides the geometry or the known column.</source>
  <translation>Prevalece sobre a geometria ou a coluna conhecida.</translation>
</message>
<message>
  <source>Collars: Y</source>
  <translation>Bocas: Y</translation>
</message>
<message>
  <source>Collars: Z</source>
  <translation>Bocas: Z</translation>
</message>
<message>
  <source>Collars: depth</source>
  <translation>Bocas: profundidade</translation>
</message>
<message>
  <source>The field with the hole's total depth, if it is not recognised by its name.</source>
  <translation>O campo com a profundidade total do furo, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Collars: dip</source>
  <translation>Bocas: mergulho</translation>
</message>
<message>
  <source>The field with the dip at the collar, if it is not recognised by its name.</source>
  <translation>O campo com o mergulho na boca do furo, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Collars: azimuth</source>
  <translation>Bocas: azimute</translation>
</message>
<message>
  <source>The field with the azimuth at the collar, if it is not recognised by its name.</source>
  <translation>O campo com o azimute na boca do furo, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Surveys: hole</source>
  <translation>Desvios: furo</translation>
</message>
<message>
  <source>Surveys: depth</source>
  <translation>Desvios: profundidade</translation>
</message>
<message>
  <source>The field with the station's depth, if it is not recognised by its name.</source>
  <translation>O campo com a profundidade da estação, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Surveys: dip</source>
  <translation>Desvios: mergulho</translation>
</message>
<message>
  <source>The field with the dip, if it is not recognised by its name.</source>
  <translation>O campo com o mergulho, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Surveys: azimuth</source>
  <translation>Desvios: azimute</translation>
</message>
<message>
  <source>The field with the azimuth, if it is not recognised by its name.</source>
  <translation>O campo com o azimute, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Assays: hole</source>
  <translation>Análises: furo</translation>
</message>
<message>
  <source>Assays: from</source>
  <translation>Análises: de</translation>
</message>
<message>
  <source>The field with the upper depth, if it is not recognised by its name.</source>
  <translation>O campo com a profundidade inicial, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Assays: to</source>
  <translation>Análises: até</translation>
</message>
<message>
  <source>The field with the lower depth, if it is not recognised by its name.</source>
  <translation>O campo com a profundidade final, se não for reconhecido pelo nome.</translation>
</message>
<message>
  <source>Lithology: hole</source>
  <translation>Litologia: furo</translation>
</message>
<message>
  <source>Lithology: from</source>
  <translation>Litologia: de</translation>
</message>
<message>
  <source>Lithology: to</source>
  <translation>Litologia: até</translation>
</message>
<message>
  <source>Limits between grades</source>
  <translation>Limites entre teores</translation>
</message>
<message>
  <source>'auto' finds the parts of a total, and oxides that add up to a whole. Or give 'none', or your own, such as: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</source>
  <translation>'auto' encontra as partes de um total e os óxidos que somam um todo. Ou informe 'none', ou os seus, como: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</translation>
</message>
<message>
  <source>Cell size</source>
  <translation>Tamanho da célula</translation>
</message>
<message>
  <source>One size or x,y,z of the cells that make up a block. By default each axis follows the hole spacing and the thickness of the ore.</source>
  <translation>Um tamanho ou x,y,z das células que formam um bloco. Por padrão, cada eixo segue o espaçamento dos furos e a espessura do minério.</translation>
</message>
<message>
  <source>Reach</source>
  <translation>Distância de influência</translation>
</message>
<message>
  <source>Only ground within this distance of a hole is counted. By default it follows the local spacing of the holes.</source>
  <translation>Só é contado o terreno a menos desta distância de um furo. Por padrão, segue o espaçamento local dos furos.</translation>
</message>
<message>
  <source>Plane to follow</source>
  <translation>Plano a seguir</translation>
</message>
<message>
  <source>dip,dip direction in degrees, such as 70,120. By default the layering follows the intercepts.</source>
  <translation>mergulho,direção de mergulho em graus, como 70,120. Por padrão, o acamamento segue os interceptos.</translation>
</message>
<message>
  <source>Surface to follow</source>
  <translation>Superfície a seguir</translation>
</message>
<message>
  <source>An elevation raster, a mesh or points, such as a footwall. Continuity follows its folds.</source>
  <translation>Um raster de elevação, uma superfície triangulada ou pontos, como uma lapa. A continuidade segue as suas dobras.</translation>
</message>
<message>
  <source>Surface to follow from a mesh or points</source>
  <translation>Superfície a seguir, triangulada ou de pontos</translation>
</message>
<message>
  <source>Block model</source>
  <translation>Modelo de blocos</translation>
</message>
<message>
  <source>A table of your own blocks, to be filled and given back with grades.</source>
  <translation>Uma tabela dos seus próprios blocos, a ser preenchida e devolvida com teores.</translation>
</message>
<message>
  <source>Name of the deposit</source>
  <translation>Nome do depósito</translation>
</message>
<message>
  <source>For the title of the report.</source>
  <translation>Para o título do relatório.</translation>
</message>
<message>
  <source>Tonnes of ore a year</source>
  <translation>Toneladas de minério por ano</translation>
</message>
<message>
  <source>By default it follows from the tonnes of ore, by Taylor's rule for the life of a mine.</source>
  <translation>Por padrão decorre das toneladas de minério, pela regra de Taylor para a vida de uma mina.</translation>
</message>
<message>
  <source>Threads</source>
  <translation>Threads</translation>
</message>
<message>
  <source>How many cores to use; all by default. It does not change the result.</source>
  <translation>Quantos núcleos usar; por padrão, todos. Não altera o resultado.</translation>
</message>
<message>
  <source>Folder</source>
  <translation>Pasta</translation>
</message>
<message>
  <source>Where the report, the maps and each step's files go.</source>
  <translation>Onde ficam o relatório, os mapas e os arquivos de cada etapa.</translation>
</message>
<message>
  <source>The number of checks that failed</source>
  <translation>O número de verificações reprovadas</translation>
</message>
<message>
  <source>The seed that was used</source>
  <translation>A semente utilizada</translation>
</message>
<message>
  <source>Confidence classes</source>
  <translation>Classes de confiança</translation>
</message>
<message>
  <source>Probability of ore</source>
  <translation>Probabilidade de minério</translation>
</message>
<message>
  <source>Mean grade</source>
  <translation>Teor médio</translation>
</message>
<message>
  <source>Hole traces</source>
  <translation>Traços dos furos</translation>
</message>
<message>
  <source>Composites</source>
  <translation>Compostas</translation>
</message>
<message>
  <source>Resource report</source>
  <translation>Relatório de recursos</translation>
</message>
<message>
  <source>Worked examples</source>
  <translation>Exemplos resolvidos</translation>
</message>
<message>
  <source>Try Orecast on examples that come with it.</source>
  <translation>Experimente o Orecast com os exemplos que o acompanham.</translation>
</message>
<message>
  <source>One is a whole study of a small made-up zinc lode, from drillhole tables to a report. The other is a high-order simulation of the Walker Lake data. Inputs and results go into one folder.</source>
  <translation>Um é o estudo completo de um pequeno veio de zinco inventado, das tabelas de furos ao relatório. O outro é uma simulação de alta ordem dos dados de Walker Lake. As entradas e os resultados ficam em uma pasta.</translation>
</message>
<message>
  <source>Example</source>
  <translation>Exemplo</translation>
</message>
<message>
  <source>'lode' is the made-up study, and 'walker' the simulation of Walker Lake.</source>
  <translation>'lode' é o estudo inventado e 'walker' a simulação de Walker Lake.</translation>
</message>
<message>
  <source>Where the files go.</source>
  <translation>Onde os arquivos são salvos.</translation>
</message>
<message>
  <source>E-type</source>
  <translation>E-type</translation>
</message>
<message>
  <source>Probability above 500</source>
  <translation>Probabilidade acima de 500</translation>
</message>
<message>
  <source>Data</source>
  <translation>Dados</translation>
</message>
<message>
  <source>Composite drillholes</source>
  <translation>Compositar furos de sondagem</translation>
</message>
<message>
  <source>Turn collar, survey and assay tables into 3D samples of equal length.</source>
  <translation>Converte tabelas de bocas de furo, desvios e análises em amostras 3D de mesmo comprimento.</translation>
</message>
<message>
  <source>The columns, the grades and the sign of the dips are worked out and reported. Whatever is left out or changed is listed, line by line, in the table of findings.</source>
  <translation>As colunas, os teores e o sinal dos mergulhos são deduzidos e informados. Tudo o que é omitido ou alterado aparece, linha por linha, na tabela de ocorrências.</translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths. With --bench-toe it is the bench height, in the unit of the coordinates.</source>
  <translation>O comprimento de uma composta, na unidade das profundidades. Com --bench-toe, é a altura da bancada, na unidade das coordenadas.</translation>
</message>
<message>
  <source>The fields to composite. By default all that hold numbers, except such as sample numbers.</source>
  <translation>Os campos a compositar. Por padrão, todos os que contêm números, exceto números de amostra e semelhantes.</translation>
</message>
<message>
  <source>At a change of rock</source>
  <translation>Na mudança de rocha</translation>
</message>
<message>
  <source>'break' starts a new composite there. 'majority' runs on, and gives each composite the rock that fills most of it.</source>
  <translation>'break' inicia ali uma nova composta. 'majority' continua e atribui a cada composta a rocha que ocupa a maior parte dela.</translation>
</message>
<message>
  <source>Wireframe solids, polygons or a block model. Each composite is flagged with the domain at its middle.</source>
  <translation>Sólidos (wireframes), polígonos ou um modelo de blocos. Cada composta é marcada com o domínio do seu ponto médio.</translation>
</message>
<message>
  <source>Assays above it are set to it before compositing: Cu=2.5,Au=10, or just a number if there is one grade.</source>
  <translation>As análises acima dele são reduzidas a ele antes da compositagem: Cu=2.5,Au=10, ou apenas um número se houver um só teor.</translation>
</message>
<message>
  <source>'missing' leaves it out. 'barren' gives it a grade of 0. 'logged' keeps it without a grade, for simulating rock bodies, and makes a rock of core that was not logged either.</source>
  <translation>'missing' o deixa de fora. 'barren' lhe dá teor 0. 'logged' o mantém sem teor, para simular corpos de rocha, e faz uma rocha à parte do testemunho que tampouco foi descrito.</translation>
</message>
<message>
  <source>Density field</source>
  <translation>Campo de densidade</translation>
</message>
<message>
  <source>With it, the grades are averaged by mass and not by length.</source>
  <translation>Com ele, os teores são ponderados pela massa e não pelo comprimento.</translation>
</message>
<message>
  <source>Bench toe</source>
  <translation>Pé da bancada</translation>
</message>
<message>
  <source>The elevation of any bench's floor. Give it to composite by benches, --length high.</source>
  <translation>A cota do piso de qualquer bancada. Informe-a para compositar por bancadas, cuja altura é --length.</translation>
</message>
<message>
  <source>Minimum coverage</source>
  <translation>Cobertura mínima</translation>
</message>
<message>
  <source>A composite has a grade only if this share of it, and of --length, is assayed. 0 keeps all the metal.</source>
  <translation>Uma composta só tem teor se esta fração dela, e de --length, foi analisada. 0 mantém todo o metal.</translation>
</message>
<message>
  <source>A 3D point at the middle of each composite, ready for the simulators.</source>
  <translation>Um ponto 3D no meio de cada composta, pronto para os simuladores.</translation>
</message>
<message>
  <source>A 3D line along each hole.</source>
  <translation>Uma linha 3D ao longo de cada furo.</translation>
</message>
<message>
  <source>Findings</source>
  <translation>Ocorrências</translation>
</message>
<message>
  <source>A table of what was wrong or unusual in the inputs, where, and what was done.</source>
  <translation>Uma tabela do que estava errado ou incomum nas entradas, onde, e o que foi feito.</translation>
</message>
<message>
  <source>Decluster samples</source>
  <translation>Desagrupar amostras</translation>
</message>
<message>
  <source>Weight samples by the ground that they stand for.</source>
  <translation>Pondera as amostras pelo terreno que representam.</translation>
</message>
<message>
  <source>Drilling crowds the rich ground, so a plain mean overstates the grade. The simulators decluster by themselves; use this tool to see the weights or to tune them.</source>
  <translation>A sondagem concentra-se nas zonas ricas, por isso a média simples superestima o teor. Os simuladores desagrupam sozinhos; use esta ferramenta para ver ou ajustar os pesos.</translation>
</message>
<message>
  <source>Samples</source>
  <translation>Amostras</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text.</source>
  <translation>Uma camada de pontos ou uma tabela com colunas de coordenadas: CSV, Excel ou texto GSLIB.</translation>
</message>
<message>
  <source>Value</source>
  <translation>Valor</translation>
</message>
<message>
  <source>The field with the grade.</source>
  <translation>O campo com o teor.</translation>
</message>
<message>
  <source>'nearest' weights by the ground nearest each sample, 'cell' by the count in its cell. 'auto' is 'nearest', or 'cell' when --cell-size is given.</source>
  <translation>'nearest' pondera pelo terreno mais próximo de cada amostra, e 'cell' pelo número de amostras na sua célula. 'auto' é 'nearest', ou 'cell' quando se informa --cell-size.</translation>
</message>
<message>
  <source>One size, or smallest,largest to scan. By default from 1/50 to 1/2 of the samples' span.</source>
  <translation>Um tamanho, ou menor,maior para testar vários. Por padrão, de 1/50 a 1/2 da extensão das amostras.</translation>
</message>
<message>
  <source>X field</source>
  <translation>Campo X</translation>
</message>
<message>
  <source>Overrides the geometry or the recognised column.</source>
  <translation>Prevalece sobre a geometria ou a coluna reconhecida.</translation>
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
  <translation>Ignorar as cotas</translation>
</message>
<message>
  <source>Work in 2D even if the samples have Z.</source>
  <translation>Trabalha em 2D mesmo que as amostras tenham Z.</translation>
</message>
<message>
  <source>Sizes to scan</source>
  <translation>Tamanhos a testar</translation>
</message>
<message>
  <source>How many evenly spaced cell sizes to try.</source>
  <translation>Quantos tamanhos de célula igualmente espaçados testar.</translation>
</message>
<message>
  <source>Origin offsets</source>
  <translation>Deslocamentos da origem</translation>
</message>
<message>
  <source>How many shifted origins the weights are averaged over.</source>
  <translation>Sobre quantas origens deslocadas se calcula a média dos pesos.</translation>
</message>
<message>
  <source>Objective</source>
  <translation>Objetivo</translation>
</message>
<message>
  <source>Keep the size with the minimum or the maximum mean. 'auto' takes the minimum if the crowded samples are the richer ones.</source>
  <translation>Mantém o tamanho com a média mínima ou máxima. 'auto' adota a mínima se as amostras agrupadas forem as mais ricas.</translation>
</message>
<message>
  <source>Cell shape</source>
  <translation>Forma da célula</translation>
</message>
<message>
  <source>A cell's size along y, or along y,z, over its size along x. By default 1.</source>
  <translation>O tamanho de uma célula em y, ou em y,z, dividido pelo tamanho em x. Por padrão 1.</translation>
</message>
<message>
  <source>Weighted samples</source>
  <translation>Amostras ponderadas</translation>
</message>
<message>
  <source>The samples with a weight field whose mean is 1.</source>
  <translation>As amostras com um campo de peso cuja média é 1.</translation>
</message>
<message>
  <source>Plot</source>
  <translation>Gráfico</translation>
</message>
<message>
  <source>A map of the weights, the two histograms and, for cells, the mean against the size.</source>
  <translation>Um mapa dos pesos, os dois histogramas e, com células, a média em função do tamanho.</translation>
</message>
<message>
  <source>Declustered mean</source>
  <translation>Média desagrupada</translation>
</message>
<message>
  <source>Plain mean</source>
  <translation>Média simples</translation>
</message>
<message>
  <source>Analysis</source>
  <translation>Análise</translation>
</message>
<message>
  <source>Variogram</source>
  <translation>Variograma</translation>
</message>
<message>
  <source>Measure variograms and fit a model to them.</source>
  <translation>Calcula variogramas e ajusta um modelo a eles.</translation>
</message>
<message>
  <source>With the defaults it fits the model that a simulator would fit by itself. Use it to see that model against the data, to steer the fit, or to get a model file to edit.</source>
  <translation>Com os valores padrão, ajusta o modelo que um simulador ajustaria sozinho. Use-a para comparar esse modelo com os dados, orientar o ajuste ou obter um arquivo de modelo para editar.</translation>
</message>
<message>
  <source>Values</source>
  <translation>Valores</translation>
</message>
<message>
  <source>A field of grades or of categories. Several grades get one joint model.</source>
  <translation>Um campo de teores ou de categorias. Vários teores recebem um único modelo conjunto.</translation>
</message>
<message>
  <source>Transform</source>
  <translation>Transformação</translation>
</message>
<message>
  <source>'normal-scores' for Gaussian simulation, 'raw' for kriging, 'indicator' for categories. A text field, or a --cutoff, gives indicators by itself.</source>
  <translation>'normal-scores' para simulação gaussiana, 'raw' para krigagem, 'indicator' para categorias. Um campo de texto, ou um valor em --cutoff, gera indicadores automaticamente.</translation>
</message>
<message>
  <source>Indicator cutoffs</source>
  <translation>Teores de corte dos indicadores</translation>
</message>
<message>
  <source>Model the indicator of a grade above each of these.</source>
  <translation>Modela o indicador de teor acima de cada um deles.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. Each domain is treated apart, from its own samples. Cells outside all domains are nodata.</source>
  <translation>Sólidos (arquivos OBJ, STL, PLY, DXF, GOCAD ou Surpac), polígonos, um modelo de blocos, um raster categórico ou realizações de tipos de rocha. Cada domínio é tratado à parte, com as suas próprias amostras. Células fora de todos os domínios ficam sem dados.</translation>
</message>
<message>
  <source>Declustering</source>
  <translation>Desagrupamento</translation>
</message>
<message>
  <source>How clustered samples are weighted. 'auto' takes polygonal weights.</source>
  <translation>Como as amostras agrupadas são ponderadas. 'auto' usa pesos poligonais.</translation>
</message>
<message>
  <source>Weight field</source>
  <translation>Campo de peso</translation>
</message>
<message>
  <source>Your own declustering weights, used instead of --decluster.</source>
  <translation>Seus próprios pesos de desagrupamento, usados em vez de --decluster.</translation>
</message>
<message>
  <source>Domain top field</source>
  <translation>Campo do topo do domínio</translation>
</message>
<message>
  <source>The elevation of each polygon's top, in 3D.</source>
  <translation>A cota do topo de cada polígono, em 3D.</translation>
</message>
<message>
  <source>Domain bottom field</source>
  <translation>Campo da base do domínio</translation>
</message>
<message>
  <source>The elevation of each polygon's bottom, in 3D.</source>
  <translation>A cota da base de cada polígono, em 3D.</translation>
</message>
<message>
  <source>Samples' domain field</source>
  <translation>Campo de domínio das amostras</translation>
</message>
<message>
  <source>The name of each sample's domain, to use instead of the domain at its place.</source>
  <translation>O nome do domínio de cada amostra, usado em vez do domínio da sua posição.</translation>
</message>
<message>
  <source>Domains only clip</source>
  <translation>Os domínios apenas recortam</translation>
</message>
<message>
  <source>Use all samples everywhere, and let the domains only cut the result.</source>
  <translation>Usa todas as amostras em toda parte; os domínios apenas recortam o resultado.</translation>
</message>
<message>
  <source>Model to check</source>
  <translation>Modelo a verificar</translation>
</message>
<message>
  <source>A model file, or realizations that record one, to hold against the data instead of fitting.</source>
  <translation>Um arquivo de modelo, ou realizações que registrem um, para comparar com os dados em vez de ajustar.</translation>
</message>
<message>
  <source>Drillhole field</source>
  <translation>Campo do furo</translation>
</message>
<message>
  <source>Overrides the recognised column of drillhole names.</source>
  <translation>Prevalece sobre a coluna reconhecida de nomes de furo.</translation>
</message>
<message>
  <source>Lag size</source>
  <translation>Tamanho do passo</translation>
</message>
<message>
  <source>The width of a distance class. The fit then uses only the pairs within --lags of them. By default each direction gets a size that shows its range.</source>
  <translation>A largura de uma classe de distância. O ajuste usa então apenas os pares que não excedem --lags. Por padrão, cada direção recebe um tamanho que mostra seu alcance.</translation>
</message>
<message>
  <source>Number of lags</source>
  <translation>Número de passos</translation>
</message>
<message>
  <source>How many distance classes to measure.</source>
  <translation>Quantas classes de distância calcular.</translation>
</message>
<message>
  <source>Azimuths to measure</source>
  <translation>Azimutes a calcular</translation>
</message>
<message>
  <source>The directions of the plot and the table, clockwise from north. By default the model's axes. The fit always uses all directions.</source>
  <translation>As direções do gráfico e da tabela, em sentido horário a partir do norte. Por padrão, os eixos do modelo. O ajuste sempre usa todas as direções.</translation>
</message>
<message>
  <source>Dips to measure</source>
  <translation>Mergulhos a calcular</translation>
</message>
<message>
  <source>One for all --azimuths or one for each, negative downward. By default 0.</source>
  <translation>Um para todos os --azimuths ou um para cada, negativo para baixo. Por padrão 0.</translation>
</message>
<message>
  <source>Angle tolerance</source>
  <translation>Tolerância angular</translation>
</message>
<message>
  <source>How many degrees a pair may be off a direction; 90 takes all pairs. By default 22.5, and less along a long axis.</source>
  <translation>Quantos graus um par pode se desviar de uma direção; 90 inclui todos os pares. Por padrão 22.5, e menos ao longo de um eixo longo.</translation>
</message>
<message>
  <source>Bandwidth</source>
  <translation>Largura de banda</translation>
</message>
<message>
  <source>How far a pair may be off a direction's axis. By default there is no limit.</source>
  <translation>Quanto um par pode se afastar do eixo de uma direção. Por padrão, não há limite.</translation>
</message>
<message>
  <source>Shapes</source>
  <translation>Tipos de estrutura</translation>
</message>
<message>
  <source>spherical, exponential, gaussian or cubic: one for all structures, or one for each with commas between. By default they are chosen.</source>
  <translation>spherical, exponential, gaussian ou cubic: um para todas as estruturas, ou um para cada, separados por vírgulas. Por padrão, são escolhidos automaticamente.</translation>
</message>
<message>
  <source>Number of structures</source>
  <translation>Número de estruturas</translation>
</message>
<message>
  <source>How many to fit besides the nugget. By default up to 3, as the data support them.</source>
  <translation>Quantas ajustar além do efeito pepita. Por padrão até 3, conforme os dados justifiquem.</translation>
</message>
<message>
  <source>Fixed nugget</source>
  <translation>Efeito pepita fixo</translation>
</message>
<message>
  <source>The nugget as a share of the total sill, such as 0.2. By default it is fitted.</source>
  <translation>O efeito pepita como fração do patamar total, por exemplo 0.2. Por padrão, é ajustado.</translation>
</message>
<message>
  <source>Fixed angles</source>
  <translation>Ângulos fixos</translation>
</message>
<message>
  <source>The model's azimuth, or azimuth,dip,rake as in GSLIB. By default they are fitted.</source>
  <translation>O azimute do modelo, ou azimute,mergulho,rake como no GSLIB. Por padrão, são ajustados.</translation>
</message>
<message>
  <source>Isotropic</source>
  <translation>Isotrópico</translation>
</message>
<message>
  <source>Fit the same range in all directions.</source>
  <translation>Ajusta o mesmo alcance em todas as direções.</translation>
</message>
<message>
  <source>Variogram model</source>
  <translation>Modelo de variograma</translation>
</message>
<message>
  <source>The model file, which you can edit and give to a simulator as --variogram.</source>
  <translation>O arquivo de modelo, que você pode editar e passar a um simulador como --variogram.</translation>
</message>
<message>
  <source>The experimental points with the model's curves, and the variogram map.</source>
  <translation>Os pontos experimentais com as curvas do modelo, e o mapa variográfico.</translation>
</message>
<message>
  <source>Experimental points</source>
  <translation>Pontos experimentais</translation>
</message>
<message>
  <source>A table of each lag's distance, pairs and gamma, and the model there.</source>
  <translation>Uma tabela com a distância, os pares e o gama de cada passo, e o valor do modelo ali.</translation>
</message>
<message>
  <source>Variogram map</source>
  <translation>Mapa variográfico</translation>
</message>
<message>
  <source>Gamma for every lag, as a raster with lag zero at (0, 0) and no CRS.</source>
  <translation>Gama para cada passo, como um raster sem SRC e com o passo zero em (0, 0).</translation>
</message>
<message>
  <source>Cumulants and connectivity</source>
  <translation>Cumulantes e conectividade</translation>
</message>
<message>
  <source>Map third- and fourth-order spatial cumulants, and the connectivity of high and low values.</source>
  <translation>Mapeia os cumulantes espaciais de terceira e quarta ordem, e a conectividade dos valores altos e baixos.</translation>
</message>
<message>
  <source>They show the patterns that a variogram cannot. Give samples, a raster or realizations; or both samples and a grid, to compare them on one template.</source>
  <translation>Eles mostram os padrões que um variograma não capta. Informe amostras, um raster ou realizações; ou amostras e uma grade, para compará-las com o mesmo gabarito.</translation>
</message>
<message>
  <source>Raster or ensemble</source>
  <translation>Raster ou conjunto</translation>
</message>
<message>
  <source>A training image or any raster, or realizations, whose figures are averaged.</source>
  <translation>Uma imagem de treinamento ou qualquer raster, ou realizações, de cujos resultados se tira a média.</translation>
</message>
<message>
  <source>'normal-scores' takes out the skew of the histogram, so that only patterns that are not Gaussian remain.</source>
  <translation>'normal-scores' remove a assimetria do histograma, de modo que restam apenas os padrões não gaussianos.</translation>
</message>
<message>
  <source>Azimuths of the template</source>
  <translation>Azimutes do gabarito</translation>
</message>
<message>
  <source>Two or three directions, clockwise from north. By default east and north. The third is by default half-way between the two in 2D, and at right angles to both in 3D.</source>
  <translation>Duas ou três direções, em sentido horário a partir do norte. Por padrão, leste e norte. A terceira fica, por padrão, a meio caminho entre as duas em 2D, e perpendicular a ambas em 3D.</translation>
</message>
<message>
  <source>Variable</source>
  <translation>Variável</translation>
</message>
<message>
  <source>The variable or band of --input, if it has several. Of rock types, the one to measure.</source>
  <translation>A variável ou banda de --input, se houver várias. Com tipos de rocha, aquele a medir.</translation>
</message>
<message>
  <source>Dips of the template</source>
  <translation>Mergulhos do gabarito</translation>
</message>
<message>
  <source>One for each of --azimuths, negative downward. By default 0.</source>
  <translation>Um para cada um dos --azimuths, negativo para baixo. Por padrão 0.</translation>
</message>
<message>
  <source>One size, or one for each of the three directions. A sample may lie half a lag from its node. By default the template reaches past the range, in steps that the data resolve.</source>
  <translation>Um tamanho, ou um para cada uma das três direções. Uma amostra pode estar a meio passo do seu nó. Por padrão, o gabarito ultrapassa o alcance, em passos que os dados permitem resolver.</translation>
</message>
<message>
  <source>How many steps to take along each direction. By default 12, or fewer if they would reach over half the data.</source>
  <translation>Quantos passos dar em cada direção. Por padrão 12, ou menos se abrangerem mais da metade dos dados.</translation>
</message>
<message>
  <source>Percentiles of low and high values</source>
  <translation>Percentis dos valores baixos e altos</translation>
</message>
<message>
  <source>For connectivity: low values lie at or below the first, high ones at or above the second.</source>
  <translation>Para a conectividade: os valores baixos são menores ou iguais ao primeiro; os altos, maiores ou iguais ao segundo.</translation>
</message>
<message>
  <source>The cumulant maps, their replicates and the connectivity functions.</source>
  <translation>Os mapas de cumulantes, suas réplicas e as funções de conectividade.</translation>
</message>
<message>
  <source>Third-order map</source>
  <translation>Mapa de terceira ordem</translation>
</message>
<message>
  <source>The cumulant and its replicates. X and y are the lags along the first two directions.</source>
  <translation>O cumulante e suas réplicas. X e y são os passos nas duas primeiras direções.</translation>
</message>
<message>
  <source>Fourth-order map</source>
  <translation>Mapa de quarta ordem</translation>
</message>
<message>
  <source>Like --third-order, with a level for each lag of the third direction.</source>
  <translation>Como --third-order, com um nível para cada passo da terceira direção.</translation>
</message>
<message>
  <source>Connectivity functions</source>
  <translation>Funções de conectividade</translation>
</message>
<message>
  <source>A table of the probability that high values, and low ones, are connected at each lag.</source>
  <translation>Uma tabela da probabilidade de os valores altos, e os baixos, estarem conectados em cada passo.</translation>
</message>
<message>
  <source>Contact analysis</source>
  <translation>Análise de contato</translation>
</message>
<message>
  <source>Tell whether a grade jumps or runs on across the contact of two rocks.</source>
  <translation>Indica se um teor salta ou é contínuo através do contato entre duas rochas.</translation>
</message>
<message>
  <source>A hard contact calls for domains, and a soft one does not. The tool reads samples, realizations, or both, to see whether a simulation has kept what the samples show.</source>
  <translation>Um contato abrupto exige domínios; um gradacional, não. A ferramenta lê amostras, realizações ou ambas, para ver se uma simulação manteve o que as amostras mostram.</translation>
</message>
<message>
  <source>One or several grades. Without --samples, by default all those of --input.</source>
  <translation>Um ou vários teores. Sem --samples, por padrão todos os de --input.</translation>
</message>
<message>
  <source>Rock type field</source>
  <translation>Campo do tipo de rocha</translation>
</message>
<message>
  <source>The rock of each sample. Without it, a sample takes its rock from --domains.</source>
  <translation>A rocha de cada amostra. Sem este campo, cada amostra recebe sua rocha de --domains.</translation>
</message>
<message>
  <source>Between</source>
  <translation>Entre</translation>
</message>
<message>
  <source>The names of two rocks, with a comma. By default the two that touch most.</source>
  <translation>Os nomes de duas rochas, separados por vírgula. Por padrão, as duas com mais contato.</translation>
</message>
<message>
  <source>Simulated grades, with their rock types in --domains.</source>
  <translation>Teores simulados, com seus tipos de rocha em --domains.</translation>
</message>
<message>
  <source>Rock types</source>
  <translation>Tipos de rocha</translation>
</message>
<message>
  <source>Solids, polygons, a block model, a categorical raster, or the realizations of rock types that --input filled.</source>
  <translation>Sólidos, polígonos, um modelo de blocos, um raster categórico ou as realizações de tipos de rocha que --input preencheu.</translation>
</message>
<message>
  <source>The width of a distance class. By default the spacing of the samples or of the cells.</source>
  <translation>A largura de uma classe de distância. Por padrão, o espaçamento das amostras ou das células.</translation>
</message>
<message>
  <source>Lags</source>
  <translation>Passos</translation>
</message>
<message>
  <source>Table</source>
  <translation>Tabela</translation>
</message>
<message>
  <source>The points of the profiles and correlograms.</source>
  <translation>Os pontos dos perfis e dos correlogramas.</translation>
</message>
<message>
  <source>For each grade: its mean against the distance to the contact, the correlograms, and the scatter of the nearest pairs across it.</source>
  <translation>Para cada teor: sua média em função da distância ao contato, os correlogramas e a dispersão dos pares mais próximos de um lado e do outro dele.</translation>
</message>
<message>
  <source>Support line</source>
  <translation>Reta de suporte</translation>
</message>
<message>
  <source>Find the line that bounds one grade by another.</source>
  <translation>Encontra a reta que limita um teor em função de outro.</translation>
</message>
<message>
  <source>A robust regression is shifted until all samples lie on one side of it. Given a line of your own, the tool finds the samples that break it.</source>
  <translation>Uma regressão robusta é deslocada até que todas as amostras fiquem do mesmo lado. Se você informar sua própria reta, a ferramenta encontra as amostras que a violam.</translation>
</message>
<message>
  <source>Two fields: the one that sets the limit, then the one that it bounds.</source>
  <translation>Dois campos: o que define o limite e, depois, o que é limitado por ele.</translation>
</message>
<message>
  <source>Constraint</source>
  <translation>Restrição</translation>
</message>
<message>
  <source>The side of the line on which the second value lies.</source>
  <translation>O lado da reta em que fica o segundo valor.</translation>
</message>
<message>
  <source>Slope</source>
  <translation>Inclinação</translation>
</message>
<message>
  <source>Your own slope, such as 1 for a part of a total. By default fitted.</source>
  <translation>Sua própria inclinação, como 1 para uma parte de um total. Por padrão, é ajustada.</translation>
</message>
<message>
  <source>Intercept</source>
  <translation>Intercepto</translation>
</message>
<message>
  <source>Your own intercept, with --slope. By default the line just bounds the samples.</source>
  <translation>Seu próprio intercepto, junto com --slope. Por padrão, a reta limita as amostras sem folga.</translation>
</message>
<message>
  <source>Samples with margins</source>
  <translation>Amostras com margens</translation>
</message>
<message>
  <source>The samples with their limit, their margin from it, and whether they break it.</source>
  <translation>As amostras com seu limite, sua margem em relação a ele e se o violam.</translation>
</message>
<message>
  <source>A scatter plot with the line, and the histogram of the margins.</source>
  <translation>Um diagrama de dispersão com a reta, e o histograma das margens.</translation>
</message>
<message>
  <source>Kriging</source>
  <translation>Krigagem</translation>
</message>
<message>
  <source>Estimate a grade by kriging, and cross-validate the estimate.</source>
  <translation>Estima um teor por krigagem e faz a validação cruzada da estimativa.</translation>
</message>
<message>
  <source>Kriging gives one smooth map with its variance. Use it to check a variogram and a simulation's E-type.</source>
  <translation>A krigagem gera um único mapa suavizado, com sua variância. Use-a para verificar um variograma e o E-type de uma simulação.</translation>
</message>
<message>
  <source>'ordinary' finds the mean near each cell. 'simple' takes it from --mean.</source>
  <translation>'ordinary' estima a média perto de cada célula. 'simple' a obtém de --mean.</translation>
</message>
<message>
  <source>Grid</source>
  <translation>Grade</translation>
</message>
<message>
  <source>A raster whose cells are filled, or a block model as a table. Nodata cells and absent blocks are left out. Without it, a grid is laid over the data and reported.</source>
  <translation>Um raster cujas células são preenchidas, ou um modelo de blocos em tabela. Células sem dados e blocos ausentes ficam de fora. Sem ele, uma malha é posta sobre os dados e informada.</translation>
</message>
<message>
  <source>Grid from a block model</source>
  <translation>Malha de um modelo de blocos</translation>
</message>
<message>
  <source>One size, or x,y or x,y,z, in the units of the coordinates.</source>
  <translation>Um tamanho, ou x,y ou x,y,z, nas unidades das coordenadas.</translation>
</message>
<message>
  <source>A file from the variogram tool, or a raster that records a model. Without it, a model is fitted and recorded.</source>
  <translation>Um arquivo da ferramenta Variograma, ou um raster que registre um modelo. Sem ele, um modelo é ajustado e registrado.</translation>
</message>
<message>
  <source>Extent</source>
  <translation>Extensão</translation>
</message>
<message>
  <source>xmin,ymin,xmax,ymax, in the samples' coordinates. By default that of the domains, or else of the samples.</source>
  <translation>xmin,ymin,xmax,ymax, nas coordenadas das amostras. Por padrão, a dos domínios ou, na falta deles, a das amostras.</translation>
</message>
<message>
  <source>Z range</source>
  <translation>Intervalo Z</translation>
</message>
<message>
  <source>bottom,top of a 3D grid. By default that of the domains, or else of the samples.</source>
  <translation>base,topo de uma grade 3D. Por padrão, o dos domínios ou, na falta deles, o das amostras.</translation>
</message>
<message>
  <source>Cell height</source>
  <translation>Altura da célula</translation>
</message>
<message>
  <source>The vertical cell size in 3D.</source>
  <translation>O tamanho vertical da célula em 3D.</translation>
</message>
<message>
  <source>Grid azimuth</source>
  <translation>Azimute da malha</translation>
</message>
<message>
  <source>Rotates the grid: the direction of its y axis, in degrees clockwise from north.</source>
  <translation>Gira a malha: a direção do seu eixo y, em graus no sentido horário a partir do norte.</translation>
</message>
<message>
  <source>Soft boundary</source>
  <translation>Limite suave</translation>
</message>
<message>
  <source>Samples within this distance outside a domain condition it too. By default none do. Contact analysis suggests a distance.</source>
  <translation>Amostras até esta distância fora de um domínio também o condicionam. Por padrão, nenhuma o faz. A análise de contatos sugere uma distância.</translation>
</message>
<message>
  <source>Only cells within this distance of a sample are filled. In 3D with no grid, extent or domains it is set by the spacing of the holes. Otherwise there is no limit by default.</source>
  <translation>Só são preenchidas as células até esta distância de uma amostra. Em 3D, sem grade, extensão ou domínios, é definido pelo espaçamento dos furos. Nos demais casos não há limite por padrão.</translation>
</message>
<message>
  <source>Search radii</source>
  <translation>Raios de busca</translation>
</message>
<message>
  <source>One radius, or major,minor in 2D, or major,minor,vertical in 3D. By default the search takes the shape of the spatial correlation.</source>
  <translation>Um raio, ou maior,menor em 2D, ou maior,menor,vertical em 3D. Por padrão, a busca assume a forma da correlação espacial.</translation>
</message>
<message>
  <source>Search angles</source>
  <translation>Ângulos de busca</translation>
</message>
<message>
  <source>The azimuth of the major radius, clockwise from north, or GSLIB's azimuth,dip,rake.</source>
  <translation>O azimute do raio maior, em sentido horário a partir do norte, ou azimute,mergulho,rake do GSLIB.</translation>
</message>
<message>
  <source>Mean</source>
  <translation>Média</translation>
</message>
<message>
  <source>For simple kriging. By default each domain's declustered mean.</source>
  <translation>Para krigagem simples. Por padrão, a média desagrupada de cada domínio.</translation>
</message>
<message>
  <source>Neighbours</source>
  <translation>Vizinhos</translation>
</message>
<message>
  <source>The most samples that inform a cell.</source>
  <translation>O máximo de amostras que informam uma célula.</translation>
</message>
<message>
  <source>Samples per drillhole</source>
  <translation>Amostras por furo</translation>
</message>
<message>
  <source>The most neighbours from one hole. By default a quarter of --neighbours in 3D.</source>
  <translation>O máximo de vizinhos de um mesmo furo. Por padrão, um quarto de --neighbours em 3D.</translation>
</message>
<message>
  <source>Block discretization</source>
  <translation>Discretização do bloco</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: estimate the mean of each cell, through so many points in it.</source>
  <translation>nx,ny ou nx,ny,nz: estima a média de cada célula com esse número de pontos nela.</translation>
</message>
<message>
  <source>Cross-validation leaves out</source>
  <translation>A validação cruzada omite</translation>
</message>
<message>
  <source>Each sample alone, or its whole drillhole. 'auto' takes holes if the samples name them.</source>
  <translation>Cada amostra sozinha, ou todo o seu furo. 'auto' usa os furos se as amostras os identificarem.</translation>
</message>
<message>
  <source>How many cores to use; all by default.</source>
  <translation>Quantos núcleos usar; por padrão, todos.</translation>
</message>
<message>
  <source>Estimate</source>
  <translation>Estimativa</translation>
</message>
<message>
  <source>The kriged value of each cell.</source>
  <translation>O valor krigado de cada célula.</translation>
</message>
<message>
  <source>Kriging variance</source>
  <translation>Variância de krigagem</translation>
</message>
<message>
  <source>The variance of each estimate's error.</source>
  <translation>A variância do erro de cada estimativa.</translation>
</message>
<message>
  <source>Cross-validation</source>
  <translation>Validação cruzada</translation>
</message>
<message>
  <source>Each sample with its estimate from the others, the error and the kriging deviation.</source>
  <translation>Cada amostra com sua estimativa a partir das demais, o erro e o desvio padrão de krigagem.</translation>
</message>
<message>
  <source>High-order simulation</source>
  <translation>Simulação de alta ordem</translation>
</message>
<message>
  <source>Simulate a grade with the spatial patterns of a training image.</source>
  <translation>Simula um teor com os padrões espaciais de uma imagem de treinamento.</translation>
</message>
<message>
  <source>High-order simulation draws each cell from a non-Gaussian distribution that is inferred from replicates of the cell's neighbourhood, in the samples and in the image. Realizations hold the samples exactly and follow their declustered histogram.</source>
  <translation>A simulação de alta ordem sorteia cada célula de uma distribuição não gaussiana, inferida de réplicas da vizinhança da célula nas amostras e na imagem. As realizações honram exatamente as amostras e seguem seu histograma desagrupado.</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. Without samples the run is unconditional.</source>
  <translation>Uma camada de pontos ou uma tabela com colunas de coordenadas: CSV, Excel ou texto GSLIB. Sem amostras, a simulação é não condicional.</translation>
</message>
<message>
  <source>The field to simulate.</source>
  <translation>O campo a simular.</translation>
</message>
<message>
  <source>Training image</source>
  <translation>Imagem de treinamento</translation>
</message>
<message>
  <source>A raster with the patterns to reproduce, in any units: GeoTIFF, NetCDF, GSLIB or SGeMS text, a gridded table, or an ensemble. Without it, one is simulated from the samples.</source>
  <translation>Um raster com os padrões a reproduzir, em qualquer unidade: GeoTIFF, NetCDF, texto GSLIB ou SGeMS, uma tabela em grade ou um conjunto de realizações. Sem ele, uma imagem é simulada a partir das amostras.</translation>
</message>
<message>
  <source>One or several cutoffs for the probability map. By default the ensemble's mean.</source>
  <translation>Um ou vários teores de corte para o mapa de probabilidade. Por padrão, a média do conjunto.</translation>
</message>
<message>
  <source>Effort</source>
  <translation>Esforço</translation>
</message>
<message>
  <source>More effort compares more neighbours with more replicates.</source>
  <translation>Um esforço maior compara mais vizinhos com mais réplicas.</translation>
</message>
<message>
  <source>Memory (GB)</source>
  <translation>Memória (GB)</translation>
</message>
<message>
  <source>The most memory to simulate with, in gigabytes; by default most of what is free. With less, fewer realizations are made at a time. It does not change the result.</source>
  <translation>A memória máxima para simular, em gigabytes; por padrão, a maior parte da que está livre. Com menos, são geradas menos realizações de cada vez. Não altera o resultado.</translation>
</message>
<message>
  <source>Dask scheduler</source>
  <translation>Agendador do Dask</translation>
</message>
<message>
  <source>The address of a running Dask cluster to make the realizations on, such as tcp://server:8786. It does not change the result.</source>
  <translation>O endereço de um cluster Dask em execução no qual gerar as realizações, como tcp://server:8786. Não altera o resultado.</translation>
</message>
<message>
  <source>Trend</source>
  <translation>Tendência</translation>
</message>
<message>
  <source>'local' gives each place its own histogram, and 'none' one to each domain. 'auto' takes whichever forecasts hidden drillholes better. Or give the path of a raster, such as a mean grade or a geophysical model, for the histogram to follow.</source>
  <translation>'local' dá a cada lugar o seu próprio histograma, e 'none' um a cada domínio. 'auto' usa o que melhor prevê os furos ocultos. Ou indique o caminho de um raster, como um teor médio ou um modelo geofísico, para o histograma seguir.</translation>
</message>
<message>
  <source>Distance of crowded holes</source>
  <translation>Distância de furos muito próximos</translation>
</message>
<message>
  <source>Under a trend, no cell holds a sample that is closer than this to another hole. By default it is up to two cells, or 0 if you choose the cells.</source>
  <translation>Com tendência, nenhuma célula retém uma amostra que esteja mais perto do que isto de outro furo. Por padrão é de até duas células, ou 0 se você escolher as células.</translation>
</message>
<message>
  <source>Take the histogram as certain</source>
  <translation>Tomar o histograma como certo</translation>
</message>
<message>
  <source>Turn off the spatial bootstrap, which gives each realization its own draw of the histogram. The spread of totals is then too narrow.</source>
  <translation>Desativa o bootstrap espacial, que dá a cada realização o seu próprio sorteio do histograma. A dispersão dos totais fica então estreita demais.</translation>
</message>
<message>
  <source>Estimator</source>
  <translation>Estimador</translation>
</message>
<message>
  <source>'replicates' draws from the closest replicates, with kriging and steering. 'series' is the published one: it draws from an orthogonal series over all replicates, and is slower.</source>
  <translation>'replicates' sorteia entre as réplicas mais parecidas, com krigagem e controle do histograma. 'series' é o publicado: sorteia de uma série ortogonal sobre todas as réplicas, e é mais lento.</translation>
</message>
<message>
  <source>Basis</source>
  <translation>Base</translation>
</message>
<message>
  <source>The series that approximates the density: Legendre-like splines or Legendre polynomials.</source>
  <translation>A série que aproxima a densidade: splines do tipo Legendre ou polinômios de Legendre.</translation>
</message>
<message>
  <source>Order</source>
  <translation>Ordem</translation>
</message>
<message>
  <source>The polynomials' highest degree: by default 3 for splines, and for Legendre 7, or 16 with the estimator 'series'.</source>
  <translation>O grau mais alto dos polinômios: por padrão 3 para splines, e para Legendre 7, ou 16 com o estimador 'series'.</translation>
</message>
<message>
  <source>Knots</source>
  <translation>Nós</translation>
</message>
<message>
  <source>The number of the splines' inner knots: by default 6, or 50 with the estimator 'series'.</source>
  <translation>O número de nós interiores das splines: por padrão 6, ou 50 com o estimador 'series'.</translation>
</message>
<message>
  <source>Undamped series</source>
  <translation>Série sem amortecimento</translation>
</message>
<message>
  <source>As in the papers, every neighbour takes the whole series, with its negative parts.</source>
  <translation>Como nos artigos, cada vizinho toma a série inteira, com suas partes negativas.</translation>
</message>
<message>
  <source>Scale of the series</source>
  <translation>Escala da série</translation>
</message>
<message>
  <source>'ranks' expands the ranks of the values. 'linear' expands the values, as the papers do.</source>
  <translation>'ranks' expande os postos dos valores. 'linear' expande os valores, como fazem os artigos.</translation>
</message>
<message>
  <source>Histogram</source>
  <translation>Histograma</translation>
</message>
<message>
  <source>Whose histogram the realizations follow. Without samples it is the image's.</source>
  <translation>Qual histograma as realizações seguem. Sem amostras, é o da imagem.</translation>
</message>
<message>
  <source>Histogram control</source>
  <translation>Controle do histograma</translation>
</message>
<message>
  <source>How hard each realization is steered to the histogram. At 0 the mean may drift.</source>
  <translation>Com que força cada realização é conduzida ao histograma. Com 0, a média pode se desviar.</translation>
</message>
<message>
  <source>Leading statistics</source>
  <translation>Estatísticas prioritárias</translation>
</message>
<message>
  <source>With 'samples', their spatial statistics outrank the image's wherever they have enough replicates. With 'training-image', or the estimator 'series', they only condition.</source>
  <translation>Com 'samples', suas estatísticas espaciais prevalecem sobre as da imagem onde têm réplicas suficientes. Com 'training-image', ou o estimador 'series', elas apenas condicionam.</translation>
</message>
<message>
  <source>Lag tolerance</source>
  <translation>Tolerância do passo</translation>
</message>
<message>
  <source>By what share of its length a lag between samples may be off its class's middle.</source>
  <translation>Em que fração do seu comprimento um passo entre amostras pode se afastar do centro da sua classe.</translation>
</message>
<message>
  <source>By how many degrees a lag between samples may be off its class's middle.</source>
  <translation>Em quantos graus um passo entre amostras pode se afastar do centro da sua classe.</translation>
</message>
<message>
  <source>Superimpose the samples</source>
  <translation>Sobrepor as amostras</translation>
</message>
<message>
  <source>For an image of the same ground: write the samples and their weights into it.</source>
  <translation>Para uma imagem do mesmo terreno: grava nela as amostras e seus pesos.</translation>
</message>
<message>
  <source>The most samples and simulated cells in a template. By default set by --effort.</source>
  <translation>O máximo de amostras e células simuladas em um gabarito. Por padrão, definido por --effort.</translation>
</message>
<message>
  <source>Replicates</source>
  <translation>Réplicas</translation>
</message>
<message>
  <source>How many replicates are scanned for each cell. By default set by --effort.</source>
  <translation>Quantas réplicas são examinadas para cada célula. Por padrão, definido por --effort.</translation>
</message>
<message>
  <source>Image scale</source>
  <translation>Escala da imagem</translation>
</message>
<message>
  <source>'ground' keeps the size that patterns have on the ground: a finer image is thinned and a coarser one refused. 'cells' takes one cell of the image as one cell of the grid.</source>
  <translation>'ground' mantém o tamanho que os padrões têm no terreno: uma imagem mais fina é subamostrada e uma mais grosseira é recusada. 'cells' trata uma célula da imagem como uma célula da grade.</translation>
</message>
<message>
  <source>Image variable</source>
  <translation>Variável da imagem</translation>
</message>
<message>
  <source>Which variable, column or band of the image to use, if it has several.</source>
  <translation>Qual variável, coluna ou banda da imagem usar, se houver várias.</translation>
</message>
<message>
  <source>Image realization</source>
  <translation>Realização da imagem</translation>
</message>
<message>
  <source>Which realization to use, if the image is an ensemble.</source>
  <translation>Qual realização usar, se a imagem for um conjunto de realizações.</translation>
</message>
<message>
  <source>Image size</source>
  <translation>Tamanho da imagem</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz of a GSLIB image whose title does not give them.</source>
  <translation>nx,ny ou nx,ny,nz de uma imagem GSLIB cujo título não os informa.</translation>
</message>
<message>
  <source>Anisotropy follows the domains</source>
  <translation>A anisotropia segue os domínios</translation>
</message>
<message>
  <source>Follow the walls of each solid, or the outline in plan of other domains. By default only thin 3D domains are followed, and only if hidden holes gain by it.</source>
  <translation>Segue as paredes de cada sólido, ou o contorno em planta dos outros domínios. Por padrão, só se seguem os domínios 3D delgados, e só se os furos ocultos ganharem com isso.</translation>
</message>
<message>
  <source>Fixed anisotropy</source>
  <translation>Anisotropia fixa</translation>
</message>
<message>
  <source>Do not let it follow the domains.</source>
  <translation>Impede que ela siga os domínios.</translation>
</message>
<message>
  <source>The ensemble file: .tif for GeoTIFF or .nc for NetCDF.</source>
  <translation>O arquivo do conjunto de realizações: .tif para GeoTIFF ou .nc para NetCDF.</translation>
</message>
<message>
  <source>The mean of the realizations in each cell.</source>
  <translation>A média das realizações em cada célula.</translation>
</message>
<message>
  <source>Probability above cutoff</source>
  <translation>Probabilidade acima do teor de corte</translation>
</message>
<message>
  <source>The share of realizations above each cutoff, from 0 to 1.</source>
  <translation>A fração das realizações acima de cada teor de corte, de 0 a 1.</translation>
</message>
<message>
  <source>High-order block simulation</source>
  <translation>Simulação de blocos de alta ordem</translation>
</message>
<message>
  <source>Simulate the mean grade of blocks with the spatial patterns of a training image.</source>
  <translation>Simula o teor médio de blocos com os padrões espaciais de uma imagem de treinamento.</translation>
</message>
<message>
  <source>Each block is drawn directly, given point samples and earlier blocks. The grid gives the blocks, and the image's cells are the points.</source>
  <translation>Cada bloco é sorteado diretamente, condicionado às amostras pontuais e aos blocos anteriores. A grade define os blocos, e as células da imagem são os pontos.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in a block. By default as many of the image's cells as fit, or else 4,4 and the composites in a block's height.</source>
  <translation>nx,ny ou nx,ny,nz: os pontos de um bloco. Por padrão, tantas células da imagem quantas couberem ou, senão, 4,4 e as compostas na altura de um bloco.</translation>
</message>
<message>
  <source>Joint high-order simulation</source>
  <translation>Simulação conjunta de alta ordem</translation>
</message>
<message>
  <source>Simulate several grades together, with the patterns and relations of training images.</source>
  <translation>Simula vários teores em conjunto, com os padrões e as relações de imagens de treinamento.</translation>
</message>
<message>
  <source>Joint high-order simulation keeps the grades' joint cumulants, on points or on blocks. Realizations hold the samples exactly, and stay within the range of each histogram.</source>
  <translation>A simulação conjunta de alta ordem mantém os cumulantes conjuntos dos teores, em pontos ou em blocos. As realizações honram exatamente as amostras e ficam dentro do intervalo de cada histograma.</translation>
</message>
<message>
  <source>Two or more fields to simulate together. A sample may lack some of them.</source>
  <translation>Dois ou mais campos a simular em conjunto. Alguns podem faltar em uma amostra.</translation>
</message>
<message>
  <source>Training images</source>
  <translation>Imagens de treinamento</translation>
</message>
<message>
  <source>A raster for each of --value, in that order and all on the same cells. Or one file with bands, columns or variables of those names.</source>
  <translation>Um raster para cada campo de --value, nessa ordem e todos com as mesmas células. Ou um único arquivo com bandas, colunas ou variáveis com esses nomes.</translation>
</message>
<message>
  <source>Image variables</source>
  <translation>Variáveis da imagem</translation>
</message>
<message>
  <source>The variable, column or band to use for each of --value, with commas between.</source>
  <translation>A variável, coluna ou banda a usar para cada campo de --value, separadas por vírgulas.</translation>
</message>
<message>
  <source>Inequalities that every cell is to keep, with semicolons between them, such as: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</source>
  <translation>Desigualdades que toda célula deve respeitar, separadas por ponto e vírgula, como: CuS &lt;= CuT; 1.43 * Fe + SiO2 + LOI &lt;= 100.</translation>
</message>
<message>
  <source>Limit of the total</source>
  <translation>Limite do total</translation>
</message>
<message>
  <source>The most that the weighted sum of the grades may be, such as 100 for oxides.</source>
  <translation>O máximo que a soma ponderada dos teores pode atingir, como 100 para óxidos.</translation>
</message>
<message>
  <source>Weights in the total</source>
  <translation>Pesos no total</translation>
</message>
<message>
  <source>One for each of --value, such as 1.43 to count Fe as Fe2O3, or 0 to leave a grade out. By default all 1.</source>
  <translation>Um para cada campo de --value, como 1.43 para contar Fe como Fe2O3, ou 0 para excluir um teor. Por padrão, todos 1.</translation>
</message>
<message>
  <source>'replicates' draws all grades of a cell from one place in the images. 'factors' decorrelates the grades and simulates each factor apart, as published.</source>
  <translation>'replicates' toma todos os teores de uma célula de um mesmo local das imagens. 'factors' descorrelaciona os teores e simula cada fator à parte, como no método publicado.</translation>
</message>
<message>
  <source>Order of the joint cumulants</source>
  <translation>Ordem dos cumulantes conjuntos</translation>
</message>
<message>
  <source>The highest order that is decorrelated, plotted and checked.</source>
  <translation>A ordem máxima que é descorrelacionada, plotada e verificada.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the cells are blocks of so many points. By default they are points.</source>
  <translation>nx,ny ou nx,ny,nz: as células são blocos com esse número de pontos. Por padrão, são pontos.</translation>
</message>
<message>
  <source>The unfolded joint cumulants of the grades, of their factors and of the realizations.</source>
  <translation>Os cumulantes conjuntos desdobrados dos teores, dos seus fatores e das realizações.</translation>
</message>
<message>
  <source>Build a training image</source>
  <translation>Criar uma imagem de treinamento</translation>
</message>
<message>
  <source>Build a training image for high-order simulation.</source>
  <translation>Cria uma imagem de treinamento para a simulação de alta ordem.</translation>
</message>
<message>
  <source>From exploration samples it simulates one within their domains. From blast holes it grids one. From any raster it makes one by rescaling, rotating and matching the histogram.</source>
  <translation>Com amostras de exploração, simula a imagem dentro dos seus domínios. Com furos de desmonte, cria-a levando-os a uma grade. Com qualquer raster, cria-a mudando a escala, rotacionando e ajustando o histograma.</translation>
</message>
<message>
  <source>A point layer, or a table with coordinate columns: CSV, Excel or GSLIB text. With --source they give only the histogram.</source>
  <translation>Uma camada de pontos ou uma tabela com colunas de coordenadas: CSV, Excel ou texto GSLIB. Com --source, as amostras fornecem apenas o histograma.</translation>
</message>
<message>
  <source>Source raster</source>
  <translation>Raster de origem</translation>
</message>
<message>
  <source>A raster, such as a like deposit, whose patterns to take.</source>
  <translation>Um raster, por exemplo de um depósito análogo, do qual se tomam os padrões.</translation>
</message>
<message>
  <source>Samples are dense</source>
  <translation>As amostras são densas</translation>
</message>
<message>
  <source>For blast holes: about one cell a sample, and nodata away from them.</source>
  <translation>Para furos de desmonte: cerca de uma célula por amostra, e sem dados longe delas.</translation>
</message>
<message>
  <source>Scale</source>
  <translation>Escala</translation>
</message>
<message>
  <source>How many times larger the patterns of --source become: one factor, or x,y or x,y,z.</source>
  <translation>Quantas vezes os padrões de --source são ampliados: um fator, ou x,y ou x,y,z.</translation>
</message>
<message>
  <source>Rotation</source>
  <translation>Rotação</translation>
</message>
<message>
  <source>By how many degrees --source is turned clockwise, after scaling.</source>
  <translation>Quantos graus girar --source em sentido horário, após a mudança de escala.</translation>
</message>
<message>
  <source>Source variable</source>
  <translation>Variável de origem</translation>
</message>
<message>
  <source>Which variable, column or band of --source to use, if it has several.</source>
  <translation>Qual variável, coluna ou banda de --source usar, se houver várias.</translation>
</message>
<message>
  <source>Local azimuth</source>
  <translation>Azimute local</translation>
</message>
<message>
  <source>A raster of the direction of continuity, in degrees clockwise from north. By default it follows the outlines of --domains.</source>
  <translation>Um raster da direção de continuidade, em graus em sentido horário a partir do norte. Por padrão, segue os contornos de --domains.</translation>
</message>
<message>
  <source>The image: .tif or .nc.</source>
  <translation>A imagem: .tif ou .nc.</translation>
</message>
<message>
  <source>Variogram-based simulation</source>
  <translation>Simulação baseada em variogramas</translation>
</message>
<message>
  <source>Sequential Gaussian simulation</source>
  <translation>Simulação sequencial gaussiana</translation>
</message>
<message>
  <source>Simulate a grade from its histogram and variogram.</source>
  <translation>Simula um teor a partir do seu histograma e variograma.</translation>
</message>
<message>
  <source>Sequential Gaussian simulation needs nothing but samples: it declusters them, takes their normal scores and fits a variogram.</source>
  <translation>A simulação sequencial gaussiana só precisa de amostras: ela as desagrupa, calcula seus escores normais e ajusta um variograma.</translation>
</message>
<message>
  <source>The most samples and simulated cells that inform a cell.</source>
  <translation>O máximo de amostras e células simuladas que informam uma célula.</translation>
</message>
<message>
  <source>Path</source>
  <translation>Caminho</translation>
</message>
<message>
  <source>One random path for all realizations, or one for each, which is many times slower.</source>
  <translation>Um caminho aleatório para todas as realizações, ou um para cada, o que é muitas vezes mais lento.</translation>
</message>
<message>
  <source>Sampled cells</source>
  <translation>Células amostradas</translation>
</message>
<message>
  <source>'hold' gives a cell the value of its sample. 'simulate' draws the value at its centre, unless the sample is there. 'auto' holds, except under a trend where holes are closer than the default cells can tell apart.</source>
  <translation>'hold' dá a uma célula o valor da sua amostra. 'simulate' sorteia o valor no seu centro, a menos que a amostra esteja ali. 'auto' mantém a amostra, exceto com tendência onde os furos estão mais próximos do que as células padrão distinguem.</translation>
</message>
<message>
  <source>A raster of the direction of continuity in each place, in degrees clockwise from north.</source>
  <translation>Um raster da direção de continuidade em cada local, em graus em sentido horário a partir do norte.</translation>
</message>
<message>
  <source>'raw' simulates the values as they are, for a variable that is Gaussian already.</source>
  <translation>'raw' simula os valores como estão, para uma variável que já é gaussiana.</translation>
</message>
<message>
  <source>The mean of a raw or unconditional run. By default the declustered mean, or else 0.</source>
  <translation>A média de uma simulação sem transformação ou não condicional. Por padrão, a média desagrupada ou, na falta dela, 0.</translation>
</message>
<message>
  <source>Lowest value</source>
  <translation>Valor mínimo</translation>
</message>
<message>
  <source>Where the histogram's lower tail ends. By default at the lowest sample.</source>
  <translation>Onde termina a cauda inferior do histograma. Por padrão, na amostra mais baixa.</translation>
</message>
<message>
  <source>Highest value</source>
  <translation>Valor máximo</translation>
</message>
<message>
  <source>Where the histogram's upper tail ends. By default at the highest sample.</source>
  <translation>Onde termina a cauda superior do histograma. Por padrão, na amostra mais alta.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: simulate so many points in each cell, and store their average.</source>
  <translation>nx,ny ou nx,ny,nz: simula esse número de pontos em cada célula e armazena sua média.</translation>
</message>
<message>
  <source>Sequential indicator simulation</source>
  <translation>Simulação sequencial de indicadores</translation>
</message>
<message>
  <source>Simulate rock types or other categories.</source>
  <translation>Simula tipos de rocha ou outras categorias.</translation>
</message>
<message>
  <source>Sequential indicator simulation kriges the probability of each category, with a variogram of its own. Give the result to a grade simulator as --domains to fill each rock with grades.</source>
  <translation>A simulação sequencial de indicadores estima por krigagem a probabilidade de cada categoria, com seu próprio variograma. Passe o resultado a um simulador de teores como --domains para simular os teores de cada rocha.</translation>
</message>
<message>
  <source>Category</source>
  <translation>Categoria</translation>
</message>
<message>
  <source>The field with names or whole-number codes.</source>
  <translation>O campo com nomes ou códigos inteiros.</translation>
</message>
<message>
  <source>Cleaning</source>
  <translation>Limpeza</translation>
</message>
<message>
  <source>Remove specks by giving each cell the likeliest category of a window 3, 5 or 7 cells wide. It never changes a sample.</source>
  <translation>Remove células isoladas dando a cada célula a categoria mais provável de uma janela de 3, 5 ou 7 células de largura. Nunca altera uma amostra.</translation>
</message>
<message>
  <source>'simple' leans on the global proportions far from samples, 'ordinary' on the local ones.</source>
  <translation>Longe das amostras, 'simple' apoia-se nas proporções globais e 'ordinary' nas locais.</translation>
</message>
<message>
  <source>Proportions</source>
  <translation>Proporções</translation>
</message>
<message>
  <source>The share of each category, in the order of the codes or of the alphabet. By default the declustered shares.</source>
  <translation>A proporção de cada categoria, na ordem dos códigos ou em ordem alfabética. Por padrão, as proporções desagrupadas.</translation>
</message>
<message>
  <source>Let the proportions drift</source>
  <translation>Deixar as proporções livres</translation>
</message>
<message>
  <source>Do not steer the average of the realizations to the proportions.</source>
  <translation>Não conduz a média das realizações às proporções.</translation>
</message>
<message>
  <source>Category realizations</source>
  <translation>Realizações de categorias</translation>
</message>
<message>
  <source>Likeliest category</source>
  <translation>Categoria mais provável</translation>
</message>
<message>
  <source>The commonest category in each cell.</source>
  <translation>A categoria mais frequente em cada célula.</translation>
</message>
<message>
  <source>Probability of each category</source>
  <translation>Probabilidade de cada categoria</translation>
</message>
<message>
  <source>The share of realizations with each category.</source>
  <translation>A fração das realizações com cada categoria.</translation>
</message>
<message>
  <source>Entropy</source>
  <translation>Entropia</translation>
</message>
<message>
  <source>How uncertain the category is, from 0 (certain) to 1 (all equally likely).</source>
  <translation>Quão incerta é a categoria, de 0 (certa) a 1 (todas igualmente prováveis).</translation>
</message>
<message>
  <source>Simulate rock bodies</source>
  <translation>Simular corpos de rocha</translation>
</message>
<message>
  <source>Simulate rock bodies from logged codes, with the doubt in their volume.</source>
  <translation>Simula corpos de rocha a partir dos códigos descritos, com a dúvida sobre o seu volume.</translation>
</message>
<message>
  <source>The logs are continued between the holes, along a layering that bends with the intercepts. Give the result to a grade simulator as --domains.</source>
  <translation>As descrições são prolongadas entre os furos, ao longo de um acamamento que se curva com os interceptos. Dê o resultado a um simulador de teores como --domains.</translation>
</message>
<message>
  <source>Rock or grade field</source>
  <translation>Campo de rocha ou de teor</translation>
</message>
<message>
  <source>The field with the logged codes, or with --shell-cutoff a grade.</source>
  <translation>O campo com os códigos descritos ou, com --shell-cutoff, um teor.</translation>
</message>
<message>
  <source>Groups</source>
  <translation>Grupos</translation>
</message>
<message>
  <source>Codes to join, such as: ore=BX,VN;waste=*. A * stands for all other codes.</source>
  <translation>Códigos a juntar, por exemplo: ore=BX,VN;waste=*. Um * representa todos os outros códigos.</translation>
</message>
<message>
  <source>Without logs: the body is the stretches of the holes that average at least this grade.</source>
  <translation>Sem descrição: o corpo são os trechos dos furos que têm em média pelo menos este teor.</translation>
</message>
<message>
  <source>Minimum length</source>
  <translation>Comprimento mínimo</translation>
</message>
<message>
  <source>The shortest stretch of a grade shell, and of waste within it. By default three samples.</source>
  <translation>O trecho mais curto de um envelope de teores, e do estéril dentro dele. Por padrão, três amostras.</translation>
</message>
<message>
  <source>Layered rocks</source>
  <translation>Rochas acamadas</translation>
</message>
<message>
  <source>The rocks whose intercepts set the layering, with commas. 'auto' takes all but the commonest, and 'none' makes all directions alike.</source>
  <translation>As rochas cujos interceptos definem o acamamento, com vírgulas. 'auto' usa todas menos a mais comum, e 'none' torna iguais todas as direções.</translation>
</message>
<message>
  <source>Solids</source>
  <translation>Sólidos</translation>
</message>
<message>
  <source>A closed wireframe of each rock, round its likeliest cells and with its mean volume.</source>
  <translation>Um sólido fechado de cada rocha, em torno das suas células mais prováveis e com o seu volume médio.</translation>
</message>
<message>
  <source>Cosimulation under inequality constraints</source>
  <translation>Cossimulação com restrições de desigualdade</translation>
</message>
<message>
  <source>Simulate grades together, where one limits another.</source>
  <translation>Simula em conjunto teores em que um limita outro.</translation>
</message>
<message>
  <source>Silica cannot exceed what iron leaves room for, nor soluble copper the total. The tool fits that line and a joint variogram model, and no simulated cell crosses the line.</source>
  <translation>A sílica não pode exceder o que o ferro deixa livre, nem o cobre solúvel o total. A ferramenta ajusta essa reta e um modelo de variograma conjunto, e nenhuma célula simulada cruza a reta.</translation>
</message>
<message>
  <source>Two or more fields, in the order of the hierarchy: first the one that sets the limit. A sample may lack some of them.</source>
  <translation>Dois ou mais campos, em ordem hierárquica: primeiro o que define o limite. Alguns podem faltar em uma amostra.</translation>
</message>
<message>
  <source>'below' or 'above' a line, or 'none': one word for all values after the first, or one for each, with commas.</source>
  <translation>'below' (abaixo de uma reta), 'above' (acima) ou 'none': uma palavra para todos os valores após o primeiro, ou uma para cada, com vírgulas.</translation>
</message>
<message>
  <source>Slopes</source>
  <translation>Inclinações</translation>
</message>
<message>
  <source>Your own slope for all lines or for each, such as 1 for a part of a total. By default fitted.</source>
  <translation>Sua própria inclinação para todas as retas ou para cada uma, como 1 para uma parte de um total. Por padrão, é ajustada.</translation>
</message>
<message>
  <source>Intercepts</source>
  <translation>Interceptos</translation>
</message>
<message>
  <source>Your own intercept for all lines or for each, with --slope. By default a line just bounds the samples.</source>
  <translation>Seu próprio intercepto para todas as retas ou para cada uma, junto com --slope. Por padrão, cada reta limita as amostras sem folga.</translation>
</message>
<message>
  <source>'stepwise' keeps the constraint, the histograms and the correlation. 'rejection' redraws what crosses the line, which bends the histogram. The other three are plain cokriging for comparison, and only count what crosses it.</source>
  <translation>'stepwise' mantém a restrição, os histogramas e a correlação. 'rejection' sorteia de novo o que cruza a reta, o que distorce o histograma. Os outros três são cokrigagem sem restrição, para comparação, e apenas contam o que a cruza.</translation>
</message>
<message>
  <source>Bounded by</source>
  <translation>Limitado por</translation>
</message>
<message>
  <source>For each value after the first, the earlier one that sets its limit. By default the first.</source>
  <translation>Para cada valor após o primeiro, o valor anterior que define seu limite. Por padrão, o primeiro.</translation>
</message>
<message>
  <source>Samples beyond a given line</source>
  <translation>Amostras além de uma reta informada</translation>
</message>
<message>
  <source>'omit' takes the bounded value as not measured, 'clip' moves it onto the line, and 'stop' ends the run. The samples are listed either way.</source>
  <translation>'omit' trata o valor limitado como não medido, 'clip' leva-o até a reta e 'stop' encerra a execução. Em todos os casos, as amostras são listadas.</translation>
</message>
<message>
  <source>Direct block simulation with MAF</source>
  <translation>Simulação direta de blocos com MAF</translation>
</message>
<message>
  <source>Simulate several correlated grades straight on mining blocks.</source>
  <translation>Simula vários teores correlacionados diretamente em blocos de lavra.</translation>
</message>
<message>
  <source>The grades' normal scores are turned into min/max autocorrelation factors, each with a variogram of its own. Each block's points are drawn together and turned back into grades, and only their average is kept.</source>
  <translation>Os escores normais dos teores são convertidos em fatores de autocorrelação mín./máx., cada um com seu próprio variograma. Os pontos de cada bloco são sorteados juntos e reconvertidos em teores, e apenas sua média é mantida.</translation>
</message>
<message>
  <source>Variogram models</source>
  <translation>Modelos de variograma</translation>
</message>
<message>
  <source>A model file with the factors' models or with one joint model of the grades, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation>Um arquivo com os modelos dos fatores ou com um modelo conjunto dos teores, ou realizações que os registrem. Sem ele, o modelo de cada fator é ajustado e registrado.</translation>
</message>
<message>
  <source>Lag window</source>
  <translation>Janela de passos</translation>
</message>
<message>
  <source>shortest,longest: the horizontal distances at which the factors are made uncorrelated. By default the window that leaves the least correlation at all distances.</source>
  <translation>menor,maior: as distâncias horizontais em que os fatores são descorrelacionados. Por padrão, a janela que deixa a menor correlação em todas as distâncias.</translation>
</message>
<message>
  <source>Height of the lag window</source>
  <translation>Altura da janela de passos</translation>
</message>
<message>
  <source>How far a pair in the window may differ in elevation. By default the samples' spacing.</source>
  <translation>Quanto um par da janela pode diferir em cota. Por padrão, o espaçamento das amostras.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in each block. By default 4,4 and as many levels as samples fit in its height, up to 4. With 1,1 the cells are points.</source>
  <translation>nx,ny ou nx,ny,nz: os pontos de cada bloco. Por padrão 4,4 e tantos níveis quantas amostras couberem na sua altura, até 4. Com 1,1 as células são pontos.</translation>
</message>
<message>
  <source>The most samples and simulated blocks that inform a block.</source>
  <translation>O máximo de amostras e blocos simulados que informam um bloco.</translation>
</message>
<message>
  <source>Each factor's correlation with the grades, its variograms and its cross-variograms.</source>
  <translation>A correlação de cada fator com os teores, seus variogramas e seus variogramas cruzados.</translation>
</message>
<message>
  <source>Points of realization 1</source>
  <translation>Pontos da realização 1</translation>
</message>
<message>
  <source>The points whose averages are the first realization.</source>
  <translation>Os pontos cujas médias são a primeira realização.</translation>
</message>
<message>
  <source>Projection pursuit simulation (PPMT)</source>
  <translation>Simulação por busca de projeções (PPMT)</translation>
</message>
<message>
  <source>Simulate several grades whose relations are curved or bounded.</source>
  <translation>Simula vários teores cujas relações são curvas ou limitadas.</translation>
</message>
<message>
  <source>The projection pursuit multivariate transform turns the grades into independent Gaussian factors. Each is simulated with its own variogram, and the way back restores the scatter plots.</source>
  <translation>A transformação multivariada por busca de projeções converte os teores em fatores gaussianos independentes. Cada um é simulado com seu próprio variograma, e a transformação inversa restaura os diagramas de dispersão.</translation>
</message>
<message>
  <source>A model file with the factors' models, or realizations that record them. Without it, each factor's model is fitted and recorded.</source>
  <translation>Um arquivo com os modelos dos fatores, ou realizações que os registrem. Sem ele, o modelo de cada fator é ajustado e registrado.</translation>
</message>
<message>
  <source>Results</source>
  <translation>Resultados</translation>
</message>
<message>
  <source>Summarize realizations</source>
  <translation>Resumir realizações</translation>
</message>
<message>
  <source>Map the mean, spread, quantiles and probabilities of an ensemble.</source>
  <translation>Mapeia a média, a dispersão, os quantis e as probabilidades de um conjunto de realizações.</translation>
</message>
<message>
  <source>Each map is taken cell by cell over the realizations. The ensemble is read a window at a time, so it may be larger than memory. For categories, the E-type is the likeliest one, and each gets a probability.</source>
  <translation>Cada mapa é calculado célula a célula sobre as realizações. O conjunto é lido uma janela por vez, por isso pode ser maior que a memória. Com categorias, o E-type é a mais provável, e cada uma recebe uma probabilidade.</translation>
</message>
<message>
  <source>Ensemble</source>
  <translation>Conjunto de realizações</translation>
</message>
<message>
  <source>Realizations written by one of the simulators.</source>
  <translation>Realizações gravadas por um dos simuladores.</translation>
</message>
<message>
  <source>Percentiles</source>
  <translation>Percentis</translation>
</message>
<message>
  <source>Which quantiles to map, from 0 to 100. P10 has 10 % of the realizations below it.</source>
  <translation>Quais quantis mapear, de 0 a 100. P10 tem 10 % das realizações abaixo dele.</translation>
</message>
<message>
  <source>Maps the probability of meeting this, and any --cutoff as well, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>Mapeia a probabilidade de cumprir isto, e também qualquer --cutoff, como: Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>One for all variables, or one for each, with commas: %, fraction, ppm, ppb, g/t, oz/st or none. By default they are those that the samples stated.</source>
  <translation>Uma para todas as variáveis, ou uma para cada, com vírgulas: %, fraction, ppm, ppb, g/t, oz/st ou none. Por padrão são as que as amostras indicavam.</translation>
</message>
<message>
  <source>Tolerance in %</source>
  <translation>Tolerância em %</translation>
</message>
<message>
  <source>How far from the E-type a realization may lie, for --within.</source>
  <translation>Quanto uma realização pode se afastar do E-type, para --within.</translation>
</message>
<message>
  <source>Summarize this variable alone, not all.</source>
  <translation>Resume apenas esta variável, não todas.</translation>
</message>
<message>
  <source>Standard deviation</source>
  <translation>Desvio padrão</translation>
</message>
<message>
  <source>The standard deviation of the realizations in each cell.</source>
  <translation>O desvio padrão das realizações em cada célula.</translation>
</message>
<message>
  <source>Quantiles</source>
  <translation>Quantis</translation>
</message>
<message>
  <source>One layer for each of --percentiles.</source>
  <translation>Uma camada para cada um dos --percentiles.</translation>
</message>
<message>
  <source>Probability within tolerance</source>
  <translation>Probabilidade dentro da tolerância</translation>
</message>
<message>
  <source>The share of realizations within --tolerance of the E-type, from 0 to 1.</source>
  <translation>A fração das realizações que não se afastam do E-type mais que --tolerance, de 0 a 1.</translation>
</message>
<message>
  <source>Average to larger blocks</source>
  <translation>Reblocar em blocos maiores</translation>
</message>
<message>
  <source>Average every realization to larger blocks.</source>
  <translation>Calcula a média de cada realização em blocos maiores.</translation>
</message>
<message>
  <source>Ore is selected in blocks, whose grades vary less than those of small cells, so reblock before applying a cutoff. Of categories, a block takes the one that fills most of it.</source>
  <translation>O minério é selecionado em blocos, cujos teores variam menos que os de células pequenas; por isso, rebloque antes de aplicar um teor de corte. Com categorias, o bloco recebe a que ocupa a maior parte dele.</translation>
</message>
<message>
  <source>One size or x,y, which keep the levels, or x,y,z, in the units of the coordinates. By default two cells along x and y.</source>
  <translation>Um tamanho ou x,y, que mantêm os níveis, ou x,y,z, nas unidades das coordenadas. Por padrão, duas células em x e em y.</translation>
</message>
<message>
  <source>Least coverage</source>
  <translation>Cobertura mínima</translation>
</message>
<message>
  <source>The share of a block, from 0 to 1, that must have values. Other blocks are nodata. By default 0.5, or 0 if --input has partial cells.</source>
  <translation>A fração de um bloco, de 0 a 1, que deve ter valores. Os outros blocos ficam sem dados. Por padrão 0.5, ou 0 se --input tiver células parciais.</translation>
</message>
<message>
  <source>Keep the cells as sub-blocks</source>
  <translation>Manter as células como sub-blocos</translation>
</message>
<message>
  <source>Each cell stays, and takes the mean grade of its block. So walls are kept, and no waste dilutes the ore.</source>
  <translation>Cada célula permanece e recebe o teor médio do seu bloco. Assim os contatos são mantidos e o estéril não dilui o minério.</translation>
</message>
<message>
  <source>With --sub-blocks, the domains that share a block are averaged apart.</source>
  <translation>Com --sub-blocks, os domínios que dividem um bloco têm médias separadas.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3, for --block-density and the gaps of --density-raster. With a formula of the grades, they are averaged by mass.</source>
  <translation>Densidade aparente seca em t/m3, para --block-density e as lacunas de --density-raster. Com uma fórmula dos teores, eles são ponderados pela massa.</translation>
</message>
<message>
  <source>Density raster</source>
  <translation>Raster de densidade</translation>
</message>
<message>
  <source>Averages by mass, not by volume. A raster or a block model in t/m3, or realizations of density, which are matched by number.</source>
  <translation>Faz a média por massa, não por volume. Um raster ou um modelo de blocos em t/m3, ou realizações de densidade, emparelhadas pelo número.</translation>
</message>
<message>
  <source>Density from a block model</source>
  <translation>Densidade de um modelo de blocos</translation>
</message>
<message>
  <source>Blocks</source>
  <translation>Blocos</translation>
</message>
<message>
  <source>The ensemble of blocks: .tif for GeoTIFF or .nc for NetCDF.</source>
  <translation>O conjunto de realizações em blocos: .tif para GeoTIFF ou .nc para NetCDF.</translation>
</message>
<message>
  <source>Block density</source>
  <translation>Densidade dos blocos</translation>
</message>
<message>
  <source>Each block's tonnes over its whole volume. As the density raster of the grade-tonnage curves, it makes a partly filled block count for just what it holds.</source>
  <translation>As toneladas de cada bloco divididas por todo o seu volume. Como raster de densidade das curvas teor-tonelagem, faz um bloco parcialmente preenchido contar apenas pelo que contém.</translation>
</message>
<message>
  <source>Grade-tonnage curves</source>
  <translation>Curvas teor-tonelagem</translation>
</message>
<message>
  <source>Tabulate and plot tonnes, grade and metal against cutoff, with their uncertainty.</source>
  <translation>Tabula e plota tonelagem, teor e metal em função do teor de corte, com sua incerteza.</translation>
</message>
<message>
  <source>Ore is every cell at or above the cutoff. Each realization gives one curve, and P10, P50 and P90 are taken over them. P10 is the 10th percentile, the low case.</source>
  <translation>Minério é toda célula igual ou superior ao teor de corte. Cada realização gera uma curva, e P10, P50 e P90 são calculados sobre elas. P10 é o percentil 10, o cenário baixo.</translation>
</message>
<message>
  <source>The grade that the cutoffs apply to; by default the first. The others are reported within its ore.</source>
  <translation>O teor ao qual se aplicam os teores de corte; por padrão, o primeiro. Os demais são informados dentro do minério que ele define.</translation>
</message>
<message>
  <source>One or several, in the units of the grade. By default round steps over its range.</source>
  <translation>Um ou vários, nas unidades do teor. Por padrão, valores redondos que cobrem seu intervalo.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3: a number, a formula of the grades, or one for each domain, as in lode=3.4;halo=2.8. A number also fills the gaps of --density-raster. Without either, it is that of the run, or else 2.7 with a warning.</source>
  <translation>Densidade aparente seca em t/m3: um número, uma fórmula dos teores, ou uma por domínio, como em lode=3.4;halo=2.8. Um número também preenche as lacunas de --density-raster. Sem nenhum dos dois é a da simulação, ou então 2.7 com um aviso.</translation>
</message>
<message>
  <source>Thickness in metres</source>
  <translation>Espessura em metros</translation>
</message>
<message>
  <source>Of a 2D model. Without it, tonnes are for each metre of thickness.</source>
  <translation>De um modelo 2D. Sem ela, as toneladas são por metro de espessura.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. Each domain is reported apart, and all together. What lies outside all domains is left out.</source>
  <translation>Sólidos (arquivos OBJ, STL, PLY, DXF, GOCAD ou Surpac), polígonos, um modelo de blocos, um raster categórico ou realizações de tipos de rocha. Cada domínio é informado à parte, e todos juntos. O que fica fora de todos os domínios é excluído.</translation>
</message>
<message>
  <source>The density of each cell. A raster or a block model in t/m3, or realizations of density, which are matched by number.</source>
  <translation>A densidade de cada célula. Um raster ou um modelo de blocos em t/m3, ou realizações de densidade, emparelhadas pelo número.</translation>
</message>
<message>
  <source>For a model without a CRS. 'auto' takes the unit that the samples stated, or else metres.</source>
  <translation>Para um modelo sem SRC. 'auto' adota a unidade que as amostras indicavam ou, na falta dela, metros.</translation>
</message>
<message>
  <source>Which to report, from 0 to 100. P10 has 10 % of the realizations below it.</source>
  <translation>Quais informar, de 0 a 100. P10 tem 10 % das realizações abaixo dele.</translation>
</message>
<message>
  <source>For each domain and cutoff: the percentiles, the mean and every realization.</source>
  <translation>Para cada domínio e teor de corte: os percentis, a média e cada realização.</translation>
</message>
<message>
  <source>Tonnes, grade and metal against cutoff, with the spread of the realizations.</source>
  <translation>Tonelagem, teor e metal em função do teor de corte, com a dispersão das realizações.</translation>
</message>
<message>
  <source>Classify by confidence</source>
  <translation>Classificar por confiança</translation>
</message>
<message>
  <source>Map confidence classes, and give tonnes, grade and metal for each.</source>
  <translation>Mapeia classes de confiança e dá toneladas, teor e metal de cada uma.</translation>
</message>
<message>
  <source>Measured ore has its metal known within the tolerance over a quarter's production, and indicated ore over a year's. Each class also needs holes close enough.</source>
  <translation>O metal do minério medido é conhecido dentro da tolerância na produção de um trimestre, e o do indicado na de um ano. Cada classe exige também furos suficientemente próximos.</translation>
</message>
<message>
  <source>One or several. The classes are of the ore above the first.</source>
  <translation>Um ou vários. As classes são do minério acima do primeiro.</translation>
</message>
<message>
  <source>The error in metal that a production volume may have.</source>
  <translation>O erro em metal que um volume de produção pode ter.</translation>
</message>
<message>
  <source>Confidence in %</source>
  <translation>Confiança em %</translation>
</message>
<message>
  <source>How often the error must be within --tolerance.</source>
  <translation>Com que frequência o erro deve ficar dentro de --tolerance.</translation>
</message>
<message>
  <source>Widest hole spacings</source>
  <translation>Espaçamentos máximos dos furos</translation>
</message>
<message>
  <source>Three distances: for measured, indicated and inferred. By default 1.25, 1.75 and 3 times the usual spacing in the ore.</source>
  <translation>Três distâncias: para medido, indicado e inferido. Por padrão, 1.25, 1.75 e 3 vezes o espaçamento usual no minério.</translation>
</message>
<message>
  <source>The samples' field with the grade, if it is not named as in --input.</source>
  <translation>O campo das amostras com o teor, se não tiver o mesmo nome que em --input.</translation>
</message>
<message>
  <source>Only what lies in them is classified, and --density may name them.</source>
  <translation>Só é classificado o que fica dentro deles, e --density pode nomeá-los.</translation>
</message>
<message>
  <source>The class of each cell.</source>
  <translation>A classe de cada célula.</translation>
</message>
<message>
  <source>For each class and cutoff: the percentiles, the mean and every realization.</source>
  <translation>Para cada classe e teor de corte: os percentis, a média e cada realização.</translation>
</message>
<message>
  <source>Draw a plan or section</source>
  <translation>Desenhar uma planta ou seção</translation>
</message>
<message>
  <source>Draw a plan, a cross-section or a long section to scale, with the holes.</source>
  <translation>Desenha em escala uma planta, uma seção transversal ou uma longitudinal, com os furos.</translation>
</message>
<message>
  <source>By default it runs across the strike, through the place with most metal.</source>
  <translation>Por padrão cruza a direção do corpo no lugar com mais metal.</translation>
</message>
<message>
  <source>Realizations or a summary, of grades or categories.</source>
  <translation>Realizações ou um resumo, de teores ou de categorias.</translation>
</message>
<message>
  <source>View</source>
  <translation>Vista</translation>
</message>
<message>
  <source>'cross' runs across the strike and 'long' along it. 'plan' is level.</source>
  <translation>'cross' cruza a direção do corpo e 'long' a acompanha. 'plan' é horizontal.</translation>
</message>
<message>
  <source>Azimuth</source>
  <translation>Azimute</translation>
</message>
<message>
  <source>The direction of the section from left to right, in degrees clockwise from north.</source>
  <translation>A direção da seção da esquerda para a direita, em graus a partir do norte no sentido horário.</translation>
</message>
<message>
  <source>Through</source>
  <translation>Passa por</translation>
</message>
<message>
  <source>x,y or x,y,z of a point on the section, or just the elevation of a plan.</source>
  <translation>x,y ou x,y,z de um ponto da seção, ou apenas a cota de uma planta.</translation>
</message>
<message>
  <source>Project the whole model</source>
  <translation>Projetar todo o modelo</translation>
</message>
<message>
  <source>Show grade times thickness through the whole model, and where the holes pierce it.</source>
  <translation>Mostra teor vezes espessura através de todo o modelo, e onde os furos o atravessam.</translation>
</message>
<message>
  <source>Wireframe solids (OBJ, STL, PLY, DXF, GOCAD or Surpac files), polygons, a block model, a categorical raster or realizations of rock types. They are outlined.</source>
  <translation>Sólidos (arquivos OBJ, STL, PLY, DXF, GOCAD ou Surpac), polígonos, um modelo de blocos, um raster categórico ou realizações de tipos de rocha. Seu contorno é desenhado.</translation>
</message>
<message>
  <source>An elevation raster, a mesh, contours or points.</source>
  <translation>Um raster de elevação, uma malha, curvas de nível ou pontos.</translation>
</message>
<message>
  <source>Cells that fail it are hatched, such as: Fe &gt;= 58 and SiO2 &lt; 5.</source>
  <translation>As células que não a cumprem são hachuradas, como: Fe &gt;= 58 and SiO2 &lt; 5.</translation>
</message>
<message>
  <source>Width</source>
  <translation>Largura</translation>
</message>
<message>
  <source>Holes are shown within half of it on either side. By default their spacing.</source>
  <translation>Os furos são mostrados até a metade dela de cada lado. Por padrão, o espaçamento deles.</translation>
</message>
<message>
  <source>Which to draw; by default the first.</source>
  <translation>Qual desenhar; por padrão a primeira.</translation>
</message>
<message>
  <source>Realization</source>
  <translation>Realização</translation>
</message>
<message>
  <source>Which to draw, or which layer of a summary. By default the mean or likeliest category.</source>
  <translation>Qual desenhar, ou qual camada de um resumo. Por padrão, a média ou a categoria mais provável.</translation>
</message>
<message>
  <source>Colour breaks</source>
  <translation>Limites de cor</translation>
</message>
<message>
  <source>The values at which the colour changes. By default round ones that suit the whole model.</source>
  <translation>Os valores em que a cor muda. Por padrão, valores redondos adequados a todo o modelo.</translation>
</message>
<message>
  <source>For the scale of a model without a CRS.</source>
  <translation>Para a escala de um modelo sem SRC.</translation>
</message>
<message>
  <source>Figure</source>
  <translation>Figura</translation>
</message>
<message>
  <source>As PNG, SVG or PDF.</source>
  <translation>Como PNG, SVG ou PDF.</translation>
</message>
<message>
  <source>Extract or export</source>
  <translation>Extrair ou exportar</translation>
</message>
<message>
  <source>Take a variable, realization, level or vertical section out of an ensemble.</source>
  <translation>Extrai uma variável, uma realização, um nível ou uma seção vertical de um conjunto de realizações.</translation>
</message>
<message>
  <source>It also reads summary maps, and writes a block model for other software as points, CSV, GSLIB or VTK. It can add the values to the rows of your own block model.</source>
  <translation>Também lê mapas de resumo, e escreve um modelo de blocos para outros programas como pontos, CSV, GSLIB ou VTK. Pode acrescentar os valores às linhas do seu próprio modelo de blocos.</translation>
</message>
<message>
  <source>Keep this variable alone.</source>
  <translation>Mantém apenas esta variável.</translation>
</message>
<message>
  <source>Keep these realizations, or these layers of a summary, counted from 1.</source>
  <translation>Mantém estas realizações, ou estas camadas de um resumo, contadas a partir de 1.</translation>
</message>
<message>
  <source>Level</source>
  <translation>Nível</translation>
</message>
<message>
  <source>Keep this level, counted from 1 at the bottom.</source>
  <translation>Mantém este nível, contado a partir de 1 na base.</translation>
</message>
<message>
  <source>Elevation</source>
  <translation>Cota</translation>
</message>
<message>
  <source>Keep the level that holds this elevation.</source>
  <translation>Mantém o nível que contém esta cota.</translation>
</message>
<message>
  <source>Vertical section</source>
  <translation>Seção vertical</translation>
</message>
<message>
  <source>x1,y1,x2,y2 of a line. In the raster, x is the distance along it and y the elevation.</source>
  <translation>x1,y1,x2,y2 de uma linha. No raster, x é a distância ao longo dela e y é a cota.</translation>
</message>
<message>
  <source>Onto this block model</source>
  <translation>Sobre este modelo de blocos</translation>
</message>
<message>
  <source>A table of blocks or points. Its rows come back in their order, with their own columns and those of --input.</source>
  <translation>Uma tabela de blocos ou de pontos. As suas linhas voltam na mesma ordem, com as suas próprias colunas e as de --input.</translation>
</message>
<message>
  <source>Summary instead of realizations</source>
  <translation>Resumo em vez de realizações</translation>
</message>
<message>
  <source>With --onto: add each row's E-type and percentiles, or its likeliest category and the probability of each.</source>
  <translation>Com --onto: acrescenta o E-type e os percentis de cada linha, ou a sua categoria mais provável e a probabilidade de cada uma.</translation>
</message>
<message>
  <source>With --onto: a summary, with the probability above each cutoff.</source>
  <translation>Com --onto: um resumo, com a probabilidade acima de cada teor de corte.</translation>
</message>
<message>
  <source>Rocks</source>
  <translation>Rochas</translation>
</message>
<message>
  <source>The rock types to keep, with commas. As domains, the result leaves the others unfilled.</source>
  <translation>Os tipos de rocha a manter, com vírgulas. Como domínios, o resultado deixa os outros sem preencher.</translation>
</message>
<message>
  <source>Raster</source>
  <translation>Raster</translation>
</message>
<message>
  <source>What was kept, as .tif or .nc. On the command line and in Python, any extension of --points or --block-model works here too.</source>
  <translation>O que foi mantido, como .tif ou .nc. Na linha de comando e em Python, qualquer extensão de arquivo de --points ou --block-model também funciona aqui.</translation>
</message>
<message>
  <source>Block centres</source>
  <translation>Centros dos blocos</translation>
</message>
<message>
  <source>A point at the centre of each cell with data, with a field for each realization.</source>
  <translation>Um ponto no centro de cada célula com dados, com um campo para cada realização.</translation>
</message>
<message>
  <source>Block model file</source>
  <translation>Arquivo de modelo de blocos</translation>
</message>
<message>
  <source>By its extension: CSV, GSLIB text (.gslib, .dat) or VTK (.vtk).</source>
  <translation>Conforme a extensão: CSV, texto GSLIB (.gslib, .dat) ou VTK (.vtk).</translation>
</message>
<message>
  <source>Validate realizations</source>
  <translation>Validar realizações</translation>
</message>
<message>
  <source>Check realizations against their samples, model and training image, and write a report.</source>
  <translation>Confronta as realizações com suas amostras, seu modelo e sua imagem de treinamento, e grava um relatório.</translation>
</message>
<message>
  <source>Each check reads pass, marginal or fail against limits that the report states. The fields, declustering, support, models and constraints are taken from the ensemble's own record.</source>
  <translation>Cada verificação resulta em aprovada (pass), marginal ou reprovada (fail), segundo limites que o relatório indica. Os campos, o desagrupamento, o suporte, os modelos e as restrições vêm do registro do próprio conjunto.</translation>
</message>
<message>
  <source>The samples that the realizations were drawn from. An unconditional run needs none.</source>
  <translation>As amostras com que as realizações foram geradas. Uma simulação não condicional não precisa delas.</translation>
</message>
<message>
  <source>Held-out samples</source>
  <translation>Amostras reservadas</translation>
</message>
<message>
  <source>Samples with the same fields that the run did not see. They test its forecasts.</source>
  <translation>Amostras com os mesmos campos que a simulação não viu. Elas testam suas previsões.</translation>
</message>
<message>
  <source>One for each variable. By default those of the run, if they lie beside --input or --samples.</source>
  <translation>Uma para cada variável. Por padrão, as da simulação, se estiverem ao lado de --input ou --samples.</translation>
</message>
<message>
  <source>The domains or realizations of rock types that the run filled, to check each apart. By default those of the run, if they lie beside --input or --samples.</source>
  <translation>Os domínios ou as realizações de tipos de rocha em que se simulou, para verificar cada um à parte. Por padrão, os da simulação, se estiverem ao lado de --input ou --samples.</translation>
</message>
<message>
  <source>The field for each variable of --input, if their names differ.</source>
  <translation>O campo de cada variável de --input, se os nomes forem diferentes.</translation>
</message>
<message>
  <source>The field that names the polygons of --domains. By default that of the run.</source>
  <translation>O campo que nomeia os polígonos de --domains. Por padrão, o da simulação.</translation>
</message>
<message>
  <source>Report</source>
  <translation>Relatório</translation>
</message>
<message>
  <source>One HTML file with the verdicts and the plots. It needs no network.</source>
  <translation>Um único arquivo HTML com os veredictos e os gráficos. Não precisa de rede.</translation>
</message>
<message>
  <source>The number of checks that are marginal</source>
  <translation>O número de verificações marginais</translation>
</message>
<message>
  <source>Cross-validate on hidden holes</source>
  <translation>Validação cruzada com furos ocultos</translation>
</message>
<message>
  <source>Score a method on drillholes that it has not seen.</source>
  <translation>Avalia um método em furos que ele não viu.</translation>
</message>
<message>
  <source>Whole holes are hidden, everything is fitted again without them, and the realizations are compared with what the hidden holes found.</source>
  <translation>Furos inteiros são ocultados, tudo é ajustado de novo sem eles, e as realizações são comparadas com o que os furos ocultos encontraram.</translation>
</message>
<message>
  <source>The field to simulate, or several for a method that takes several.</source>
  <translation>O campo a simular, ou vários para um método que aceita vários.</translation>
</message>
<message>
  <source>The tool to score. It takes the same inputs here, and has the same defaults.</source>
  <translation>A ferramenta a avaliar. Aqui ela recebe as mesmas entradas e tem os mesmos padrões.</translation>
</message>
<message>
  <source>For the high-order methods: a raster for each of --value.</source>
  <translation>Para os métodos de alta ordem: um raster para cada campo de --value.</translation>
</message>
<message>
  <source>Folds</source>
  <translation>Partições</translation>
</message>
<message>
  <source>Into how many lots the holes are dealt. Each lot is hidden once.</source>
  <translation>Em quantos lotes os furos são distribuídos. Cada lote é ocultado uma vez.</translation>
</message>
<message>
  <source>Variant</source>
  <translation>Variante</translation>
</message>
<message>
  <source>What cosim and joint-hosim call their method. 'auto' takes their default.</source>
  <translation>O que cosim e joint-hosim chamam de método. 'auto' usa o padrão deles.</translation>
</message>
<message>
  <source>For sis and krige. 'auto' takes their default.</source>
  <translation>Para sis e krige. 'auto' usa o padrão deles.</translation>
</message>
<message>
  <source>The most that inform a cell. By default as in the method.</source>
  <translation>O máximo que informa uma célula. Por padrão, como no método.</translation>
</message>
<message>
  <source>nx,ny or nx,ny,nz: the points in a block.</source>
  <translation>nx,ny ou nx,ny,nz: os pontos de um bloco.</translation>
</message>
<message>
  <source>Hidden samples</source>
  <translation>Amostras ocultas</translation>
</message>
<message>
  <source>Each hidden sample with its fold, its forecast and its score.</source>
  <translation>Cada amostra oculta com a sua partição, a sua previsão e a sua pontuação.</translation>
</message>
<message>
  <source>The accuracy plot, forecasts against outcomes, and the skill by distance.</source>
  <translation>O gráfico de acurácia, as previsões contra os valores reais e o desempenho por distância.</translation>
</message>
<message>
  <source>The CRPS over that of the samples' histogram</source>
  <translation>O CRPS dividido pelo do histograma das amostras</translation>
</message>
<message>
  <source>The share of hidden samples within the central 80 percent</source>
  <translation>A proporção de amostras ocultas dentro dos 80 por cento centrais</translation>
</message>
<message>
  <source>All figures, as JSON</source>
  <translation>Todos os números, em JSON</translation>
</message>
<message>
  <source>geostatistics, mining</source>
  <translation>geoestatística, mineração</translation>
</message>
<message>
  <source>The length of a composite, in the unit of the depths.</source>
  <translation>O comprimento de uma composta, na unidade das profundidades.</translation>
</message>
<message>
  <source>Samples to maps, high-order</source>
  <translation>De amostras a mapas, alta ordem</translation>
</message>
<message>
  <source>Simulate a grade with the patterns of a training image, map its mean and its chance of exceeding a cutoff, and check the result in a report.</source>
  <translation>Simula um teor com os padrões de uma imagem de treinamento, mapeia sua média e sua probabilidade de exceder um teor de corte, e verifica o resultado em um relatório.</translation>
</message>
<message>
  <source>Cell size of the training image</source>
  <translation>Tamanho da célula da imagem de treinamento</translation>
</message>
<message>
  <source>One size, or x,y,z. By default half the block size, if that is given.</source>
  <translation>Um tamanho, ou x,y,z. Por padrão, metade do tamanho do bloco, se este for informado.</translation>
</message>
<message>
  <source>Drillholes to blocks, high-order</source>
  <translation>De furos a blocos, alta ordem</translation>
</message>
<message>
  <source>Composite the drillholes, simulate a training image from them, and simulate one grade on blocks. A report checks the blocks, and grade-tonnage curves sum them up.</source>
  <translation>Composita os furos, simula com eles uma imagem de treinamento e simula um teor em blocos. Um relatório verifica os blocos, e as curvas teor-tonelagem os resumem.</translation>
</message>
<message>
  <source>Samples to maps of several grades, high-order</source>
  <translation>De amostras a mapas de vários teores, alta ordem</translation>
</message>
<message>
  <source>Simulate several grades together with the patterns and relations of training images, map them, and check the result in a report.</source>
  <translation>Simula vários teores em conjunto com os padrões e as relações de imagens de treinamento, mapeia-os e verifica o resultado em um relatório.</translation>
</message>
<message>
  <source>Drillholes to blocks of several grades, MAF</source>
  <translation>De furos a blocos de vários teores, MAF</translation>
</message>
<message>
  <source>Composite the drillholes and simulate correlated grades straight on blocks. A report checks the blocks, and grade-tonnage curves sum them up at cutoffs of the first grade.</source>
  <translation>Composita os furos e simula teores correlacionados diretamente em blocos. Um relatório verifica os blocos, e as curvas teor-tonelagem os resumem por teores de corte do primeiro teor.</translation>
</message>
<message>
  <source>Samples to rock types, then constrained grades</source>
  <translation>De amostras a tipos de rocha e teores com restrições</translation>
</message>
<message>
  <source>Simulate the rock types, then fill each rock with grades of which the first limits the others. A report checks the grades, and grade-tonnage curves sum them up by rock.</source>
  <translation>Simula os tipos de rocha e depois, em cada rocha, teores dos quais o primeiro limita os demais. Um relatório verifica os teores, e as curvas teor-tonelagem os resumem por rocha.</translation>
</message>
<message>
  <source>Dry bulk density in t/m3. Without it, 2.7 is assumed.</source>
  <translation>Densidade aparente seca em t/m3. Sem ela, assume-se 2.7.</translation>
</message>
<message>
  <source>Grade-tonnage table</source>
  <translation>Tabela teor-tonelagem</translation>
</message>
<message>
  <source>'{python}' does not start ({reason}). Choose another Python.</source>
  <translation>'{python}' não inicia ({reason}). Escolha outro Python.</translation>
</message>
<message>
  <source>Orecast has no engine: '{python}' is older than Python {version}.</source>
  <translation>O Orecast não tem motor: '{python}' é anterior ao Python {version}.</translation>
</message>
<message>
  <source>This version of Orecast needs {packages}, which '{python}' lacks.</source>
  <translation>Esta versão do Orecast precisa de {packages}, que '{python}' não tem.</translation>
</message>
<message>
  <source>The engine '{python}' ended without an answer (status {status}). If memory ran out, use larger cells. Otherwise: {remedy}</source>
  <translation>O motor '{python}' terminou sem responder (status {status}). Se faltou memória, use células maiores. Caso contrário: {remedy}</translation>
</message>
<message>
  <source>{format} files</source>
  <translation>Arquivos {format}</translation>
</message>
<message>
  <source>Selected domain polygons only</source>
  <translation>Apenas polígonos de domínio selecionados</translation>
</message>
<message>
  <source>Use only the polygons that are selected in the layer.</source>
  <translation>Usa apenas os polígonos selecionados na camada.</translation>
</message>
<message>
  <source>Wireframe files</source>
  <translation>Arquivos de sólidos</translation>
</message>
<message>
  <source>OBJ, STL, PLY, DXF, GOCAD or Surpac solids, to use as the domains.</source>
  <translation>Sólidos OBJ, STL, PLY, DXF, GOCAD ou Surpac, para usar como domínios.</translation>
</message>
<message>
  <source>Run "Set up the engine" (orecast:setup) in the Processing toolbox, under Orecast. It is needed once, and after an update that needs other packages.</source>
  <translation>Execute "Instalar o motor" (orecast:setup) na caixa de ferramentas de Processamento, em Orecast. É preciso uma vez, e após uma atualização que precise de outros pacotes.</translation>
</message>
<message>
  <source>Install Orecast's requirements.txt into it, or empty ORECAST_PYTHON and the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation>Instale nele o requirements.txt do Orecast, ou esvazie ORECAST_PYTHON e a configuração do Python em Opções, Processamento, Provedores, Orecast.</translation>
</message>
<message>
  <source>There is no Python '{python}'. Correct or empty ORECAST_PYTHON, or the Python setting under Options, Processing, Providers, Orecast.</source>
  <translation>Não existe o Python '{python}'. Corrija ou esvazie ORECAST_PYTHON, ou a configuração do Python em Opções, Processamento, Provedores, Orecast.</translation>
</message>
<message>
  <source>Orecast has no engine yet.</source>
  <translation>O Orecast ainda não tem motor.</translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine. Save it as GeoTIFF, and use that.</source>
  <translation>Não é possível passar '{layer}' ao motor. Salve a camada como GeoTIFF e use esse arquivo.</translation>
</message>
<message>
  <source>'{layer}' cannot be passed to the engine ({reason}). Save it as a GeoPackage, and use that.</source>
  <translation>Não é possível passar '{layer}' ao motor ({reason}). Salve a camada como GeoPackage e use esse arquivo.</translation>
</message>
<message>
  <source>Give either {first} or {second}, not both.</source>
  <translation>Indique {first} ou {second}, não ambos.</translation>
</message>
<message>
  <source>The engine could not be set up, and any earlier one is unchanged.</source>
  <translation>Não foi possível instalar o motor; se havia um anterior, ele continua igual.</translation>
</message>
<message>
  <source>Install Python 3.12 from python.org, and set up the engine again.</source>
  <translation>Instale o Python 3.12 de python.org e instale o motor de novo.</translation>
</message>
<message>
  <source>Compiling and trying the engine</source>
  <translation>Compilando e testando o motor</translation>
</message>
<message>
  <source>Looking for the packages</source>
  <translation>Procurando os pacotes</translation>
</message>
<message>
  <source>Creating the environment</source>
  <translation>Criando o ambiente</translation>
</message>
<message>
  <source>'{folder}' cannot be written ({reason}). Let running Orecast tools finish, and try again.</source>
  <translation>Não é possível gravar em '{folder}' ({reason}). Espere as ferramentas do Orecast em execução terminarem e tente de novo.</translation>
</message>
<message>
  <source>Choose another Python.</source>
  <translation>Escolha outro Python.</translation>
</message>
<message>
  <source>'{python}' comes without pip. On Debian or Ubuntu, install the package python3-venv; or choose another Python.</source>
  <translation>'{python}' não inclui o pip. No Debian ou Ubuntu, instale o pacote python3-venv; ou escolha outro Python.</translation>
</message>
<message>
  <source>'{python}' is no 64-bit Python {version} or later that runs outside QGIS.</source>
  <translation>'{python}' não é um Python de 64 bits {version} ou posterior que funcione fora do QGIS.</translation>
</message>
<message>
  <source>This machine has no 64-bit Python {version} or later that runs outside QGIS.</source>
  <translation>Esta máquina não tem um Python de 64 bits {version} ou posterior que funcione fora do QGIS.</translation>
</message>
<message>
  <source>The engine is made from {python}.</source>
  <translation>O motor é criado a partir de {python}.</translation>
</message>
<message>
  <source>Orecast levels</source>
  <translation>Níveis do Orecast</translation>
</message>
<message>
  <source>One level down</source>
  <translation>Descer um nível</translation>
</message>
<message>
  <source>One level up</source>
  <translation>Subir um nível</translation>
</message>
<message>
  <source>Elevation {z}</source>
  <translation>Cota {z}</translation>
</message>
<message>
  <source>'{file}' is also an input. Give the output another name.</source>
  <translation>'{file}' também é uma entrada. Dê outro nome à saída.</translation>
</message>
<message>
  <source>'{layer}' refused a feature ({reason}). Write a GeoPackage.</source>
  <translation>'{layer}' recusou uma feição ({reason}). Salve a saída como GeoPackage.</translation>
</message>
<message>
  <source>The disk is full. The engine needs 1.3 GB free in the QGIS profile to be set up.</source>
  <translation>O disco está cheio. Para ser instalado, o motor precisa de 1.3 GB livres no perfil do QGIS.</translation>
</message>
<message>
  <source>The proxy did not let the download through. Check its address and password under Settings, Options, Network, or give a folder of wheels.</source>
  <translation>O proxy não deixou o download passar. Verifique o endereço e a senha dele em Configurações, Opções, Rede, ou informe uma pasta de wheels.</translation>
</message>
<message>
  <source>The download's certificate is not trusted, as happens behind a company's proxy. Name the company's certificate file in the variable PIP_CERT, or give a folder of wheels.</source>
  <translation>O certificado do download não é confiável, como ocorre atrás do proxy de uma empresa. Informe o arquivo de certificado da empresa na variável PIP_CERT, ou informe uma pasta de wheels.</translation>
</message>
<message>
  <source>The package index cannot be reached. Check the internet connection and QGIS's proxy settings, or give a folder of wheels.</source>
  <translation>Não é possível acessar o índice de pacotes. Verifique a conexão com a internet e as configurações de proxy do QGIS, ou informe uma pasta de wheels.</translation>
</message>
<message>
  <source>The profile's path is too long for Windows. Use a profile in a shorter path, or turn on long paths in Windows.</source>
  <translation>O caminho do perfil é longo demais para o Windows. Use um perfil em um caminho mais curto, ou ative os caminhos longos no Windows.</translation>
</message>
<message>
  <source>pip failed, for the reason below.</source>
  <translation>O pip falhou pelo motivo abaixo.</translation>
</message>
<message>
  <source>A package has no wheel for this system and Python. Build from Python 3.12.</source>
  <translation>Um pacote não tem wheel para este sistema e este Python. Instale o motor a partir do Python 3.12.</translation>
</message>
<message>
  <source>Installing the packages</source>
  <translation>Instalando os pacotes</translation>
</message>
<message>
  <source>'{folder}' must hold wheels of all requirements for this system and Python.</source>
  <translation>'{folder}' deve conter os wheels de todas as dependências para este sistema e este Python.</translation>
</message>
<message>
  <source>Fetching {package}</source>
  <translation>Obtendo {package}</translation>
</message>
<message>
  <source>Python of the engine (empty for the one that Orecast sets up)</source>
  <translation>Python do motor (vazio para usar o que o Orecast instala)</translation>
</message>
<message>
  <source>Set up the engine</source>
  <translation>Instalar o motor</translation>
</message>
<message>
  <source>Run this once before the other Orecast tools. It installs about 1 GB of Python packages in a folder of your QGIS profile, and compiles the methods, which takes a minute or two. It needs no administrator, and changes nothing in QGIS itself.</source>
  <translation>Execute isto uma vez antes das outras ferramentas do Orecast. Instala cerca de 1 GB de pacotes Python em uma pasta do seu perfil do QGIS e compila os métodos, o que leva um ou dois minutos. Não exige permissão de administrador nem altera nada no próprio QGIS.</translation>
</message>
<message>
  <source>Folder of wheels</source>
  <translation>Pasta de wheels</translation>
</message>
<message>
  <source>For a machine without internet: install from this folder alone.</source>
  <translation>Para um computador sem internet: instala apenas a partir desta pasta.</translation>
</message>
<message>
  <source>Python to build from</source>
  <translation>Python de base</translation>
</message>
<message>
  <source>Python 3.10 or later. By default QGIS's own, or else one that is found.</source>
  <translation>Python 3.10 ou posterior. Por padrão, o do próprio QGIS ou, senão, outro que for encontrado.</translation>
</message>
<message>
  <source>The engine is ready.</source>
  <translation>O motor está pronto.</translation>
</message>
<message>
  <source>The tools use '{python}' until ORECAST_PYTHON and its setting are empty.</source>
  <translation>As ferramentas usam '{python}' até que ORECAST_PYTHON e sua configuração estejam vazios.</translation>
</message>
<message>
  <source>Run it again to repair or update the engine.</source>
  <translation>Execute novamente para reparar ou atualizar o motor.</translation>
</message>
<message>
  <source>The engine's Python</source>
  <translation>O Python do motor</translation>
</message>
<message>
  <source>Workflows</source>
  <translation>Fluxos de trabalho</translation>
</message>
</context>
</TS>
