//! The headings that give nestd its first guess at a column.

use super::headings::Heading::{self, *};

/// Whole headings, without spaces, punctuation, units and brackets. Of two for one thing, the earlier is preferred.
pub const HEADINGS: [(Heading, &str); 26] = [
    (
        File,
        "file filename files dxf dxffile dxfname dxffilename drawing drawingfile drawingname path filepath datei dateiname \
         zeichnung fichier nomdefichier nomdufichier archivo nombredearchivo arquivo nomefile plik soubor bestand \
         bestandsnaam файл имяфайла 文件 文件名 ファイル名",
    ),
    (
        Name,
        "part parts partno partnr partnumber partid pn drawingno drawingnumber dwgno partname name label component \
         itemname article sku designation title teil teilenummer bauteilnummer sachnummer zeichnungsnummer \
         materialnumber materialnummer materialno teilename bauteil artikel artikelnummer bezeichnung benennung piece \
         reference pieza peca parte pezzo onderdeel dílec díl detal nom nome nombre naam nazwa nazev naziv namn navn nimi \
         név megnevezés denumire nume oznaczenie označení designación designazione designação denominación denominazione \
         наименование название обозначение деталь назва найменування позначення parça tên 名称 名稱 零件 零件名称 零件号 图号 品名 品番 \
         部品名 部品番号 図番 품명 description beschreibung descripción descrizione descrição beschrijving omschrijving opis \
         popis описание опис",
    ),
    (
        Item,
        "item itemno itemnumber itemnr pos posnr position no nr n number index id line objekt lp поз 序号 项目号 \
         nodeelemento ndeelemento noarticle numarticolo nodoitem ndoitem",
    ),
    (Level, "level lvl bomlevel indent ebene stufe niveau nivel livello уровень 层级"),
    (
        Quantity,
        "qty quantity quantities qnty quant qt q count amount pcs pieces copies nooff numberoff required reqd req \
         needed qtydue quantitydue menge anzahl anz stück stueck stückzahl stk qté quantité cantidad cant quantità \
         qtà quantidade qtd qtde aantal hoeveelheid antal antall ilość szt počet množství ks količina mennyiség darab \
         db cantitate määrä kpl adet miktar количество колво кол шт кількість ксть брой ποσότητα sốlượng כמות الكمية \
         数量 數量 個数 員数 수량",
    ),
    (
        Material,
        "materialname material materials mat matl materialgrade materialtype werkstoff matière matériau materiale materiaal \
         materiał materiału materiálu materiaali materijal malzeme anyag материал материала матеріал матеріалу υλικό 材料 材质 材質 재질 \
         grade alloy güte nuance",
    ),
    (
        Thickness,
        "thickness thick thk t dicke stärke staerke épaisseur espesor grosor spessore espessura dikte grubość tloušťka \
         hrúbka tjocklek tykkelse paksuus vastagság kalınlık толщина товщина дебелина πάχος grosime debljina độdày עובי 厚度 \
         板厚 厚さ 두께",
    ),
    (Gauge, "gauge gage ga"),
    (Rotation, "rotation rotations rotate canrotate allowrotation rotatable canturn angle angles drehung drehbar"),
    (
        Grain,
        "grain graindirection grained maserung faserrichtung walzrichtung rollingdirection fil sensdufil veta venatura \
         veio nerf usłojenie текстура 纹理 木目",
    ),
    (
        Length,
        "length len l länge laenge longueur largo longitud lunghezza comprimento lengte długość délka dĺžka längd længde \
         lengde pituus hossz hosszúság lungime dužina duljina uzunluk boy длина довжина дължина μήκος chiềudài אורך 长度 長度 长 \
         長さ 길이 cutlength cuttinglength rawlength",
    ),
    (
        Width,
        "width w b breite largeur ancho anchura larghezza largura breedte szerokość šířka šírka bredd bredde leveys \
         szélesség lățime širina genişlik ширина πλάτος chiềurộng רוחב 宽度 寬度 宽 幅 폭 cutwidth cuttingwidth rawwidth",
    ),
    (Height, "height h höhe hoehe hauteur alto altura altezza hoogte wysokość výška высота висота 高度 depth"),
    (
        Size,
        "size dimensions dimension dims abmessung abmessungen maße format medidas dimensiones dimensioni misure afmetingen \
         wymiary rozměry размер размеры розмір розміри 尺寸 寸法 lxw lxb wxh lxwxt lxwxh lxbxd lxbxh lxlxe wxhxt",
    ),
    (Unit, "unit units uom einheit unité"),
    (Enabled, "enabled active include"),
    (
        Supply,
        "bomstructure stücklistenstruktur makebuy makeorbuy procurement procurementtype type typ category kategorie process \
         method manufacturing fabrication fertigung verfahren",
    ),
    (
        Vendor,
        "vendor supplier manufacturer mfr mfg distributor seller store shop source retailer url link lieferant hersteller \
         bezugsquelle händler fournisseur fabricant proveedor fornitore leverancier dostawca поставщик производитель 供应商 \
         mcmaster digikey mouser misumi amazon aliexpress",
    ),
    (
        Price,
        "price cost preis kosten prix precio prezzo prijs cena цена 单价 orderno ordernumber bestellnummer bestellnr mpn",
    ),
    (Sets, "sets multiplier factor faktor sätze"),
    (Extra, "spare spares extra extras reserve mirror mirrored gespiegelt"),
    (Outline, "shape form diameter dia durchmesser diamètre"),
    (Colour, "colour color farbe couleur finish decor dekor"),
    (Revision, "rev revision version ревизия"),
    (
        Remark,
        "note notes comment comments remark remarks bemerkung hinweis kommentar remarque 备注 備考 注記 примечание примітка order \
         auftrag job assembly baugruppe group batch lot op operation step station shelf location zone lead days blatt room",
    ),
    (
        Harmless,
        "edge edges edging band banding kante kanten kantenband chant borde canto bordo borda krawędzi obrzeże hrana кромка \
         кромки крайка frontside backside surface oberfläche treatment plating coating paint appearance weight mass masse \
         gewicht poids peso вес масса 重量 area fläche volume density time date datum due week state status priority prio bend \
         bends hole holes tolerance kerf pierces outer inner perimeter radius customer client kunde project page tags \
         thumbnail machine bin",
    ),
];

/// Starts of the words that mark the size to be cut, where a list has the finished size too.
pub const RAW: &str = "raw rough cut blank roh zuschnitt brut debit crud grezz onbewerkt ruw wstepn surow hrub nyers \
    пильн чернов заготов чорнов";
/// Starts of the words that mark the finished size.
pub const FINISHED: &str = "finish final fini net fertig чистов";
/// Words that make a heading that of a name, as in "Name of material".
pub const NAME_WORDS: &str = "name nom nome nombre naam nazwa nazev имя название наименование назва";
/// Words that make a heading that of a number, as in "Part No.".
pub const NUMBER_WORDS: &str = "no n nr num id pn sku code ref reference обозначение";
