package source

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/table"
)

// vocabulary is a set of words that say one thing of a column. An entry that
// starts with * also counts inside a word, for languages that join their words.
type vocabulary []string

func newVocabulary(words string) vocabulary { return strings.Fields(words) }

var (
	yearWords   = newVocabulary("year yr yyyy jahr année annee año ano anno jaar 年 год rok 년 연도")
	monthWords  = newVocabulary("month mon mo mm monat mois mes mês mese maand 月 месяц 월")
	dayWords    = newVocabulary("day dy dd tag jour día dia giorno dag 日 день 일")
	hourWords   = newVocabulary("hour hours hr he hb hh h stunde heure heures hora ora uur time zeit uhrzeit hourending 時 *時刻 *時間 *时间 *时刻 *시간 *시각 час время godzina hodina")
	minuteWords = newVocabulary("minute minutes min minuto 分")
	periodWords = newVocabulary("period periode période periodo período interval sp slot block ti quarter *settlementperiod *コマ")
	dateWords   = newVocabulary("*date time *timestamp stamp serial day datum *zeit fecha data dt ts epoch unix utc period *日付 *日時 *年月日")

	// These say that numbered rows are hours, and that they are not after all.
	wholeHourWords = newVocabulary("hour hours hr hoy stunde heure hora ora uur час godzina hodina")
	partHourWords  = newVocabulary("half quarter demi media")

	startWords     = newVocabulary("start starting begin beginning from hb von anfang beginn début debut inicio *開始 *自")
	endWords       = newVocabulary("end ending ended to he hourending bis ende fin fine *終了 *至")
	universalWords = newVocabulary("*utc gmt")
	issueWords     = newVocabulary("*publish *update *creat issued modified version *更新")
	zoneWords      = newVocabulary("zone region area node bus ptid id code *zoneid *regionid")

	demandWords = newVocabulary(`*demand *load *consum *verbrauch *last *consomm charge carga carico fabbisogno *forbruk *förbruk *需要 *负荷 *負載 *수요 *부하
		*потреблен *нагрузк *спожив *spotřeb *zatížen *zapotrzeb *obciążen *zużyci`)

	// These leave a word for demand meaning all of it.
	plainWords = newVocabulary("total system actual area electricity electric in k w m g mw gw kw wh mwh gwh kwh 万k 千k")

	// A column that measures one of these is no demand, whatever else it says.
	otherWords = newVocabulary(`temp *temperatur température temperatura bulb dew humidity *price *preis prix precio prezzo rrp lmp cost
		frequency hz percent pct % ° $ € £ flag status quality holiday weekday week dow dst *気温 *価格 *率 *температур *teplota цена cena *温度 *价格 *기온 *가격`)

	// Nor is one of these, unless it also has a word for demand.
	supplyWords = newVocabulary("wind solar pv *photovolta eolien éolien solaire index unnamed offset *太陽光 *風力 *供給力 *风电 *光伏 *태양광 *풍력")

	// A table with several of these shows how its demand was met.
	fuelWords = newVocabulary(`nuclear coal lignite gas ccgt oil hydro thermal fossil biomass nucléaire charbon gaz fioul hydraulique
		kernenergie *kohle erdgas wasserkraft carbón hidráulica *原子力 *火力 *水力`)

	forecastWords = newVocabulary("*forecast *prognos prévision prevision previsión prevista predicted *予測 *予想")
	totalWords    = newVocabulary("*total sum *summe gesamt average avg mean max maximum min minimum peak *合計 *計 *平均 *最大 *最小")
	missingWords  = newVocabulary("na n nan null none nd ne missing nil *欠測")
	scaleWords    = newVocabulary("thousand thousands million millions 000 000s 1000")
)

// in reports whether text has one of the words.
func (v vocabulary) in(text string) bool {
	for _, word := range wordsOf(text) {
		for _, entry := range v {
			if part, inside := strings.CutPrefix(entry, "*"); word == part || inside && strings.Contains(word, part) {
				return true
			}
		}
	}
	return false
}

var headerWord = regexp.MustCompile(`\pL+|\pN+|[%°$€£]`)

// wordsOf cuts a header into lower-case words, numbers and signs: LoadMW_2 is
// load, mw and 2.
func wordsOf(text string) []string {
	return headerWord.FindAllString(header.Words(norm.NFKC.String(text)), -1)
}

// saysMissing recognises N/A, a dash and their like.
func saysMissing(text string) bool {
	const longest = len("missing")
	return table.Fold(text) == "" || len(text) <= longest && missingWords.in(text)
}
