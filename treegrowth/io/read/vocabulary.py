"""The words that foresters put in their tables, in lower case and without accents or spaces."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Other names for a column, the surest first.
NAMES = {
    "species": "scientificname latinname botanicalname speciesname treespecies speciescode spcd "
    "spcode sppcode sp spp taxon latin binomial commonname baumart holzart art essence espece "
    "especie especies specie soort boomsoort tradslag treslag puulaji gatunek nomecientifico "
    "nombrecientifico",
    "site_class": "siteclass yieldclass sitequality bonitat bonitaet ertragsklasse ekl",
    "x_m": "xcoord xcoordinate coordx xpos posx pointx gx px east utme utmx utmeasting xutm "
    "rechtswert ostwert",
    "y_m": "ycoord ycoordinate coordy ypos posy pointy gy py north utmn utmy utmnorthing yutm "
    "hochwert nordwert",
    "longitude_deg": "longitude lon long lng decimallongitude longitud",
    "latitude_deg": "latitude lat decimallatitude latitud",
    "azimuth_deg": "azimuth azimut azimute azi az bearing",
    "distance_m": "distance dist horizontaldistance hdist distanz entfernung distancia",
    "dbh_m": "dbh bhd dap dhp dia d13 d130 d13m dbhob dbh13 diameterbreastheight "
    "breastheightdiameter brusthohendurchmesser brusthoehendurchmesser piersnica "
    "diametronormal",
    "basal_diameter_m": "basaldiameter rootcollardiameter rcd collardiameter",
    "height_m": "height heighttotal totalht totht htot hgt hohe hoehe baumhohe baumhoehe hauteur "
    "hauteurtotale altura alturatotal altezza hoogte hojd korkeus pituus wysokosc",
    "crown_base_m": "crownbase heightcrownbase heightofcrownbase heighttolivecrown hcb htlc "
    "kronenansatz kronenansatzhohe",
    "crown_width_m": "crownwidth crownspread kronenbreite kronendurchmesser",
    "age_yr": "age treeage standage totalage alter edad idade eta leeftijd alder",
    "top_height_m": "topheight dominantheight domheight hdom htop h100 ho h0 oberhohe oberhoehe "
    "hauteurdominante alturadominante",
    "mean_height_m": "meanheight averageheight hg hm mittelhohe mittelhoehe hauteurmoyenne "
    "alturamedia",
    "site_index_m": "siteindex si",
    "mean_dbh_m": "meandbh meandiameter averagedbh averagediameter",
    "quadratic_dbh_m": "quadraticdbh quadraticmeandiameter quadraticmeandbh qmd dg dq",
    "stems_ha": "stems trees n numberoftrees numberofstems nooftrees stemnumber stocking density "
    "standdensity stammzahl tiges pies arboles",
    "basal_area_m2_ha": "basalarea ba g grundflache grundflaeche surfaceterriere areabasal",
    "volume_m3_ha": "volume vol v standingvolume standvolume stemvolume growingstock vorrat "
    "volumen",
    "total_volume_m3_ha": "totalvolumeproduction totalproduction totalvolume totalyield "
    "cumulativevolume cumulativeproduction cumulativevolumeproduction gwl gesamtwuchsleistung "
    "productiontotale",
    "spacing_m": "spacing initialspacing plantingspacing pflanzabstand espacement espaciamiento",
}
GIRTHS = _words(
    "girth gbh cap circumference circ c130 c13 girthatbreastheight umfang stammumfang "
    "circonference circunferencia circonferenza omtrek"
)
# These are dbh only in a table that has no other, and that is asked for one.
DIAMETERS = _words(
    "diameter diam d stemdiameter treediameter trunkdiameter durchmesser diametre diametro"
)
WITH_OWN_UNIT = {"tph": "stems_ha", "sph": "stems_ha", "tpa": "stems_ac", "baa": "ba_ft2_ac"}
# Of the United States' inventory, whose tables are in inches and feet.
AMERICAN = _words("spcd statuscd")

TREE_NUMBERS = _words(
    "tree treeid treeno treenr treenumber treenum treetag tag tagno id fid objectid no nr n num "
    "number numero baum baumnr baumnummer arbre arbol arvore individual"
)
STEM_NUMBERS = _words("stem stemid stemno stemnr stemnumber stemtag stamm stammnr tige fuste")
PLOTS = _words("plot plotid plotno plotnr subplot subp flache parzelle placette parcela")
CENSUSES = _words("year date census censusid invyr measyear jahr datum annee ano fecha")

STATUSES = _words(
    "status treestatus plantstatus dfstatus statuscode state condition vitality health livedead "
    "deadalive alivedead zustand vitalitat etat statut estado stato"
)
NOTES = _words("note notes remark remarks comment comments bemerkung bemerkungen observations")
DEAD = _words(
    "dead snag stump felled cut harvested removed fallen windthrown gone tot abgestorben totholz "
    "mort morte morto morta muerto muerta dood dod kuollut"
)
LIVING = _words("alive live living lebend vivant vivo viva")
YES, NO = _words("1 y yes true t x ja oui si sim"), _words("0 n no false f nein non nao")

# The labels of rows that sum up others. The second kind are also codes of species and plots.
SUMMARIES = _words(
    "total totals subtotal grandtotal sum mean means average avg median summe gesamt insgesamt "
    "zwischensumme ergebnis gesamtergebnis mittel mittelwert durchschnitt somme totaux moyenne "
    "suma soma media promedio totale somma totaal gemiddelde summa medel yhteensa keskiarvo razem "
    "srednia stdev stddev standarddeviation standardabweichung stabw ecarttype variance"
)
STATISTICS = _words("sd se sem std cv var min max minimum maximum range n count anzahl qmd o σ")  # noqa: RUF001
