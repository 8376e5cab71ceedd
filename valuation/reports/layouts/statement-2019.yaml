# The Bank of Russia's form 0420502 as it stood in 2019. A later edition is another file beside this one.
# Codes and captions are the form's own, some shortened. The rules that place a line, and the notes, are ours.
form: statement
edition: "2019"
since: 2019-01-01
until: 2019-12-31
title: Справка о стоимости чистых активов, в том числе стоимости активов (имущества), акционерного инвестиционного
  фонда (паевого инвестиционного фонда)
notice: Код формы по ОКУД 0420502. Справка составлена по макету формы 2019 года и не является отчётностью в формате XBRL.
notes:
  - Суммы указаны в рублях, прочерк означает отсутствие сведений. Начисленные проценты и НКД входят в стоимость вклада,
    займа или облигации. Расшифровки, в которых нет ни одной позиции, не приводятся. Пояснительная записка составляется
    отдельным документом.
signatories:
  - Руководитель управляющей компании (подпись, И.О. Фамилия)
  - Уполномоченное лицо специализированного депозитария (подпись, И.О. Фамилия)
totals: {assets: "09", liabilities: "12", nav: "13", units: "14", unit_price: "15"}

rules:
  asset:
    - {line: "01.01.01", when: {section: [cash], roubles: true}}
    - {line: "01.01.02", when: {section: [cash]}}
    - {line: "01.02.01", when: {section: [deposits], roubles: true}}
    - {line: "01.02.02", when: {section: [deposits]}}

    - {line: "07.02", when: {security: [stake], foreign: true}}
    - {line: "07.01", when: {security: [stake]}}

    - {line: "03.02", when: {security: [bond], legal_form: [international]}}
    - {line: "03.01.02", when: {security: [bond], foreign: true, party: [state]}}
    - {line: "03.01.01", when: {security: [bond], foreign: true, party: [company, bank, broker]}}
    - {line: "03.03", when: {security: [receipt], foreign: true}}
    - {line: "03.04", when: {security: [fund_unit], foreign: true}}
    - {line: "03.05", when: {security: [share], foreign: true}}
    - {line: "03.06", when: {key: [security], foreign: true}}

    - {line: "02.02", when: {security: [bond], party: [state]}}
    - {line: "02.04", when: {security: [bond], legal_form: [municipality]}}
    - {line: "02.03", when: {security: [bond], party: [region]}}
    - {line: "02.09.01", when: {security: [bond], bond_class: [mortgage_backed]}}
    - line: "02.01.01"
      when:
        <<: &business {party: [company, bank, broker], legal_form: [public, non_public, limited, null]}
        security: [bond]
        bond_class: [exchange]
    - {line: "02.01", when: {<<: *business, security: [bond]}}
    - {line: "02.08", when: {<<: *business, security: [bill]}}
    - {line: "02.05", when: {security: [receipt]}}
    - {line: "02.06", when: {security: [fund_unit]}}
    - {line: "02.07.01", when: {security: [share], legal_form: [public]}}
    - {line: "02.07.01", when: {security: [share], legal_form: [null], listed: true}}
    - line: "02.07.02"
      when: {security: [share], legal_form: [null]}
      assumed: Организационно-правовая форма эмитента не указана, поэтому не допущенные к торгам акции отнесены
        к строке 02.07.02
    - {line: "02.07.02", when: {security: [share]}}
    - {line: "02.09.02", when: {security: [mortgage_certificate]}}
    - {line: "02.10", when: {key: [security]}}

    - {line: "04.04", when: {section: [property], contract: [lease], abroad: true}}
    - {line: "04.03", when: {section: [property], contract: [lease]}}
    - {line: "04.04", when: {asset: [lease_right], abroad: true}}
    - {line: "04.03", when: {asset: [lease_right]}}
    - {line: "04.02.01", when: {asset: [unfinished], abroad: true}}
    - {line: "04.01.01", when: {asset: [unfinished]}}
    - {line: "04.02", when: {asset: [real_estate], abroad: true}}
    - {line: "04.01", when: {asset: [real_estate]}}
    - line: "04.02"
      when: {contract: [property], asset: [null], abroad: true}
      assumed: &no_kind Вид имущества не указан, поэтому оно отнесено к недвижимому
    - {line: "04.01", when: {contract: [property], asset: [null]}, assumed: *no_kind}
    - {line: "05.01", when: {asset: [shared_construction]}}
    - {line: "05.02", when: {asset: [future_title]}}
    - {line: "05.03", when: {asset: [construction]}}
    - {line: "05.04", when: {asset: [reconstruction]}}
    - {line: "05.05", when: {asset: [easement]}}
    - {line: "06.02", when: {key: [contract], contract: [loan], mortgage_note: true}}
    - {line: "06.01", when: {key: [contract], contract: [loan]}}
    - {line: "07.01", when: {asset: [company_stake]}}
    - {line: "07.02", when: {asset: [foreign_stake]}}
    - {line: "07.03", when: {asset: [design]}}
    - {line: "07.04.01", when: {asset: [metal]}}
    - {line: "07.04.02", when: {asset: [metal_claim]}}
    - {line: "07.05", when: {asset: [artwork]}}
    - {line: "07.06", when: {asset: [other]}}

    - {line: "08.04", when: {key: [account, contract], section: [receivables], revoked: true}}
    - {line: "08.01", when: {key: [account], account: [broker]}}
    - {line: "08.01", when: {key: [derivative]}}
    - {line: "08.01", when: {key: [contract], purpose: [broker]}}
    - {line: "08.02", when: {key: [trade]}}
    - {line: "08.02", when: {contract: [reverse_repo, securities_lent]}}
    - {line: "08.02", when: {purpose: [trade, advance]}}
    - {line: "08.03", when: {key: [coupon]}}
    - {line: "08.03", when: {contract: [minimum_balance]}}
    - {line: "08.04", when: {key: [account, transit, contract, prepaid, redemption, dividend, fee, units]}}
    - {line: "07.06", assumed: "Для этих активов нет правила отнесения, поэтому они показаны по строке 07.06"}
  liability:
    - {line: "11.01", when: {key: [reserve], recipient: [manager]}}
    - {line: "11.02", when: {key: [reserve]}}
    - line: "10"
      when:
        key: [account, contract, lease, prepaid, security_deposit, borrowed, trade, derivative, coupon, redemption,
              dividend, fee, units]
    - {line: "10", assumed: "Для этих обязательств нет правила отнесения, поэтому они показаны по строке 10"}

parts:
  - code: cash
    heading: Раздел 3. Активы
    title: Подраздел 1. Денежные средства
    side: asset
    lines:
      "01": Денежные средства – всего
      "01.01": "в том числе: на счетах в кредитных организациях – всего"
      "01.01.01": "в том числе: в валюте Российской Федерации"
      "01.01.02": в иностранной валюте
      "01.02": на счетах по депозиту в кредитных организациях – всего
      "01.02.01": "в том числе: в валюте Российской Федерации"
      "01.02.02": в иностранной валюте
  - code: russian_securities
    title: Подраздел 2. Ценные бумаги российских эмитентов (за исключением закладных)
    side: asset
    lines:
      "02": Ценные бумаги российских эмитентов – всего
      "02.01": облигации российских хозяйственных обществ (за исключением облигаций с ипотечным покрытием) – всего
      "02.01.01": "из них: биржевые облигации российских хозяйственных обществ"
      "02.02": государственные ценные бумаги Российской Федерации
      "02.03": государственные ценные бумаги субъектов Российской Федерации
      "02.04": муниципальные ценные бумаги
      "02.05": российские депозитарные расписки
      "02.06": инвестиционные паи паевых инвестиционных фондов
      "02.07": акции российских акционерных обществ – всего
      "02.07.01": акции публичных акционерных обществ
      "02.07.02": акции непубличных акционерных обществ
      "02.08": векселя российских хозяйственных обществ
      "02.09": ипотечные ценные бумаги – всего
      "02.09.01": облигации с ипотечным покрытием
      "02.09.02": ипотечные сертификаты участия
      "02.10": иные ценные бумаги
  - code: foreign_securities
    title: Подраздел 3. Ценные бумаги иностранных эмитентов
    side: asset
    lines:
      "03": Ценные бумаги иностранных эмитентов – всего
      "03.01": облигации иностранных эмитентов – всего
      "03.01.01": облигации иностранных коммерческих организаций
      "03.01.02": облигации иностранных государств
      "03.02": облигации международных финансовых организаций
      "03.03": иностранные депозитарные расписки
      "03.04": паи (акции) иностранных инвестиционных фондов
      "03.05": акции иностранных акционерных обществ
      "03.06": иные ценные бумаги
  - code: real_estate
    title: Подраздел 4. Недвижимое имущество и права аренды недвижимого имущества
    side: asset
    lines:
      "04": Недвижимое имущество и права аренды на недвижимое имущество – всего
      "04.01": недвижимое имущество, находящееся на территории Российской Федерации – всего
      "04.01.01": "из него: объекты незавершенного строительства"
      "04.02": недвижимое имущество, находящееся на территории иностранных государств – всего
      "04.02.01": "из него: объекты незавершенного строительства"
      "04.03": права аренды недвижимого имущества, находящегося на территории Российской Федерации
      "04.04": права аренды недвижимого имущества, находящегося на территории иностранных государств
  - code: rights
    title: Подраздел 5. Имущественные права
    side: asset
    lines:
      "05": Имущественные права – всего
      "05.01": имущественные права из договоров участия в долевом строительстве объектов недвижимого имущества
      "05.02": имущественные права, связанные с возникновением права собственности на объект недвижимости (его часть)
        после завершения его строительства (создания)
      "05.03": имущественные права из договоров, на основании которых осуществляется строительство (создание) объектов
        недвижимого имущества
      "05.04": имущественные права из договоров, на основании которых осуществляется реконструкция объектов недвижимости
      "05.05": иные имущественные права
  - code: loans
    title: Подраздел 6. Денежные требования по кредитным договорам и договорам займа, в том числе удостоверенные
      закладными
    side: asset
    lines:
      "06": Денежные требования по кредитным договорам и договорам займа, в том числе удостоверенные закладными – всего
      "06.01": денежные требования по кредитным договорам и договорам займа, не удостоверенные закладными
      "06.02": закладные
  - code: other_assets
    title: Подраздел 7. Иное имущество, не указанное в подразделах 1–6
    side: asset
    lines:
      "07": Иное имущество – всего
      "07.01": доли в уставных капиталах российских обществ с ограниченной ответственностью
      "07.02": права участия в уставных капиталах иностранных коммерческих организаций
      "07.03": проектная документация для строительства или реконструкции объекта недвижимости
      "07.04": драгоценные металлы и требования к кредитной организации выплатить их денежный эквивалент – всего
      "07.04.01": драгоценные металлы
      "07.04.02": требования к кредитной организации выплатить денежный эквивалент драгоценных металлов
      "07.05": художественные ценности
      "07.06": иное имущество
  - code: receivables
    title: Подраздел 8. Дебиторская задолженность
    side: asset
    lines:
      "08": Дебиторская задолженность – всего
      "08.01": средства, находящиеся у профессиональных участников рынка ценных бумаг
      "08.02": по сделкам
      "08.03": по процентному (купонному) доходу по денежным средствам на счетах и во вкладах, а также по ценным бумагам
      "08.04": прочая
  - code: assets
    title: Подраздел 9. Общая стоимость активов
    side: asset
    lines:
      "09": Общая стоимость активов
  - code: liabilities
    heading: Раздел 4. Обязательства
    title: ""
    side: liability
    lines:
      "10": Кредиторская задолженность
      "11": Резерв на выплату вознаграждения – всего
      "11.01": управляющей компании
      "11.02": специализированному депозитарию, лицу, осуществляющему ведение реестра, аудиторской организации,
        оценщику и бирже
      "12": Общая величина обязательств

captions:
  requisites: Раздел 1. Реквизиты фонда
  fund: Полное название паевого инвестиционного фонда
  rules_number: Регистрационный номер правил доверительного управления
  company: Полное наименование управляющей компании
  licence: Номер лицензии управляющей компании
  depositary: Специализированный депозитарий
  parameters: Раздел 2. Параметры справки о стоимости чистых активов
  date: Текущая отчетная дата
  previous_date: Предыдущая отчетная дата
  nav_currency: Код валюты, в которой определена стоимость чистых активов

  caption: Наименование показателя
  line: Код строки
  current: На текущую отчетную дату
  previous: На предыдущую отчетную дату
  share_of_assets: Доля от общей стоимости активов, %
  share_of_liabilities: Доля от общей величины обязательств, %
  share_of_nav: Доля от стоимости чистых активов, %
  net_assets: Раздел 5. Стоимость чистых активов
  nav: Стоимость чистых активов
  units: Количество выданных инвестиционных паев, штук
  unit_price: Расчетная стоимость инвестиционного пая
  breakdowns: Расшифровки разделов 3 «Активы» и 4 «Обязательства»
  total: Итого

  party: Наименование контрагента по договору
  legal_form: Организационно-правовая форма
  party_address: Место нахождения
  inn: ИНН (TIN)
  ogrn: ОГРН
  country: Код государства регистрации
  activity: Вид деятельности (ОКВЭД)
  identity_document: Документ, удостоверяющий личность
  bank_number: Регистрационный номер кредитной организации
  branch_number: Порядковый номер филиала
  account_kind: Вид счета
  currency: Код валюты
  issuer: Наименование эмитента
  security: Сведения, позволяющие установить ценные бумаги
  subordinated: Субординированные (да/нет)
  registration_number: Регистрационный номер выпуска
  isin: Код ISIN
  share_class: Категория акций
  face_currency: Код валюты номинала
  underlying: "Представляемые ценные бумаги: эмитент, ИНН (TIN), государство, вид, номер, ISIN, валюта"
  venues: Биржа
  quantity: Количество, штук
  due: Дата погашения
  contract_number: Номер договора
  contract_date: Дата договора
  secured_by: Способ обеспечения
  object: Вид и назначение объекта
  cadastral_number: Кадастровый (условный) номер
  object_country: Код государства, где расположен объект
  object_address: Адрес (местоположение) объекта
  stake: Размер доли в уставном капитале, %
  what: Вид (описание) задолженности
  basis: Основание возникновения
  face: Фактическая сумма задолженности
  value: Стоимость актива
  share: Доля от общей стоимости активов, %
  note: Примечание

note:
  title: Пояснительная записка к справке о стоимости чистых активов
  errors: 1. Ошибки, потребовавшие перерасчета стоимости чистых активов
  error: Факт совершения ошибки
  error_measures: Принятые меры по исправлению
  consequences: Последствия исправления
  disagreements: 2. Разногласия со специализированным депозитарием при расчете стоимости чистых активов
  disagreement: Факт возникновения разногласий
  disagreement_measures: Принятые меры по их преодолению
  futures: 3. Требования и обязательства по фьючерсным договорам (контрактам)
  future: Договор (контракт)
  position: Открытая позиция, контрактов
  underlying: "Базовый актив: эмитент, ИНН (TIN), государство, вид, номер, ISIN, валюта"
  underlying_value: Оценочная стоимость базовых активов
  cover: Базовый актив в фонде, покрывающий короткую позицию, штук
  events: 4. События, которые оказали существенное влияние на стоимость чистых активов
  other: 5. Иная информация
  nothing: Сведений нет.
  remark: Суммы указаны в рублях. Короткая позиция показана со знаком минус. Базовые активы оценены по расчетной цене
    контракта на отчетную дату.

tables:
  - code: "1.1"
    title: 1.1. Денежные средства на счетах в кредитных организациях
    lines: ["01.01"]
    columns: [party, ogrn, bank_number, branch_number, currency, account_kind, value, share, note]
    order: [party, currency]
    captions: &bank {party: Наименование кредитной организации, value: Сумма денежных средств}
  - code: "1.2"
    title: 1.2. Денежные средства на счетах по депозиту в кредитных организациях
    lines: ["01.02"]
    columns: [party, ogrn, bank_number, branch_number, currency, subordinated, due, value, share, note]
    order: [party, due]
    captions: {<<: *bank, subordinated: Субординированный депозит (да/нет), due: Дата возврата денежных средств}

  - &securities
    code: "2.1"
    title: 2.1. Облигации российских хозяйственных обществ
    lines: ["02.01"]
    columns: [issuer, ogrn, inn, legal_form, subordinated, registration_number, isin, due, quantity, value, share,
              venues, note]
    order: [issuer, registration_number, isin]
    merged: true
  - &public_debt
    <<: *securities
    code: "2.2"
    title: 2.2. Государственные ценные бумаги Российской Федерации
    lines: ["02.02"]
    columns: [issuer, ogrn, inn, registration_number, isin, due, quantity, value, share, venues, note]
  - <<: *public_debt
    code: "2.3"
    title: 2.3. Государственные ценные бумаги субъектов Российской Федерации
    lines: ["02.03"]
  - {<<: *public_debt, code: "2.4", lines: ["02.04"], title: 2.4. Муниципальные ценные бумаги}
  - <<: *securities
    code: "2.5"
    title: 2.5. Российские депозитарные расписки
    lines: ["02.05"]
    columns: [issuer, ogrn, inn, legal_form, registration_number, isin, quantity, underlying, value, share, venues, note]
  - <<: *securities
    code: "2.6"
    title: 2.6. Инвестиционные паи паевых инвестиционных фондов
    lines: ["02.06"]
    columns: [security, registration_number, issuer, inn, ogrn, isin, quantity, value, share, venues]
    captions:
      security: Полное название паевого инвестиционного фонда
      registration_number: Регистрационный номер правил
      issuer: Полное наименование управляющей компании
  - <<: *securities
    code: "2.7"
    title: 2.7. Акции российских акционерных обществ
    lines: ["02.07"]
    columns: [issuer, ogrn, inn, legal_form, registration_number, isin, share_class, quantity, value, share, venues, note]
  - <<: *securities
    code: "2.8"
    title: 2.8. Векселя российских хозяйственных обществ
    lines: ["02.08"]
    columns: [issuer, ogrn, inn, legal_form, due, value, share, note]
    captions: {issuer: Наименование векселедателя, due: Срок платежа по векселю}
  - <<: *securities
    code: "2.9"
    title: 2.9. Облигации с ипотечным покрытием
    lines: ["02.09.01"]
    columns: [issuer, ogrn, inn, legal_form, registration_number, isin, due, quantity, value, share, venues, note]
  - <<: *securities
    code: "2.10"
    title: 2.10. Ипотечные сертификаты участия
    lines: ["02.09.02"]
    columns: [security, registration_number, issuer, inn, ogrn, isin, quantity, value, share, venues]
    captions:
      security: Индивидуальное обозначение сертификатов
      registration_number: Регистрационный номер правил
      issuer: Наименование управляющего ипотечным покрытием
  - <<: *securities
    code: "2.11"
    title: 2.11. Иные ценные бумаги российских эмитентов
    lines: ["02.10"]
    columns: [security, issuer, inn, ogrn, quantity, value, share]

  - <<: *securities
    code: "3.1"
    title: 3.1. Облигации иностранных коммерческих организаций
    lines: ["03.01.01"]
    columns: [issuer, country, inn, subordinated, registration_number, isin, due, face_currency, quantity, value, share,
              venues, note]
  - <<: *securities
    code: "3.2"
    title: 3.2. Облигации иностранных государств
    lines: ["03.01.02"]
    columns: [issuer, country, inn, registration_number, isin, due, face_currency, quantity, value, share, venues, note]
  - <<: *securities
    code: "3.3"
    title: 3.3. Облигации международных финансовых организаций
    lines: ["03.02"]
    columns: [issuer, inn, registration_number, isin, due, face_currency, quantity, value, share, venues, note]
  - <<: *securities
    code: "3.4"
    title: 3.4. Иностранные депозитарные расписки
    lines: ["03.03"]
    columns: [issuer, country, inn, face_currency, registration_number, isin, quantity, underlying, value, share, venues,
              note]
  - <<: *securities
    code: "3.5"
    title: 3.5. Паи (акции) иностранных инвестиционных фондов
    lines: ["03.04"]
    columns: [security, country, inn, issuer, isin, face_currency, quantity, value, share, venues]
    captions: {security: Наименование инвестиционного фонда, issuer: "Лицо, выдавшее паи", face_currency: Код валюты}
  - <<: *securities
    code: "3.6"
    title: 3.6. Акции иностранных акционерных обществ
    lines: ["03.05"]
    columns: [issuer, country, inn, registration_number, isin, face_currency, quantity, value, share, venues, note]
  - <<: *securities
    code: "3.7"
    title: 3.7. Иные ценные бумаги иностранных эмитентов
    lines: ["03.06"]
    columns: [security, issuer, inn, country, face_currency, quantity, value, share]

  - code: "4.1"
    title: 4.1. Недвижимое имущество
    lines: ["04.01", "04.02"]
    columns: [cadastral_number, object, object_country, object_address, value, share, note]
    order: [cadastral_number]
  - code: "4.2.1"
    title: 4.2.1. Право аренды недвижимого имущества (арендодатель – физическое лицо)
    lines: ["04.03", "04.04"]
    when: &individual {party: [individual]}
    columns: [party, identity_document, cadastral_number, object, object_country, object_address, due, value, share, note]
    order: [party]
    captions: {party: "Фамилия, имя, отчество арендодателя", due: Дата окончания срока аренды}
  - code: "4.2.2"
    title: 4.2.2. Право аренды недвижимого имущества (арендодатель – юридическое лицо)
    lines: ["04.03", "04.04"]
    columns: [party, ogrn, party_address, cadastral_number, object, object_country, object_address, due, value, share,
              note]
    order: [party]
    captions: {party: Наименование арендодателя, due: Дата окончания срока аренды}

  - &rights
    code: "5.1"
    title: 5.1. Имущественные права из договоров участия в долевом строительстве
    lines: ["05.01"]
    columns: [contract_number, contract_date, due, party, ogrn, object, object_address, value, share, note]
    order: [contract_date, contract_number]
    captions: {due: Срок исполнения договора}
  - <<: *rights
    code: "5.2"
    title: 5.2. Имущественные права, связанные с возникновением права собственности на объект недвижимости
    lines: ["05.02"]
  - {<<: *rights, code: "5.3", lines: ["05.03"], title: 5.3. Имущественные права из договоров строительства}
  - {<<: *rights, code: "5.4", lines: ["05.04"], title: 5.4. Имущественные права из договоров реконструкции}
  - &described
    code: "5.5"
    title: 5.5. Иные имущественные права
    lines: ["05.05"]
    columns: [object, value, share, note]
    order: [object]
    captions: {object: "Сведения, позволяющие установить имущество"}

  - &lent_to_people
    code: "6.1.1"
    title: 6.1.1. Денежные требования по кредитным договорам и договорам займа (должник – физическое лицо)
    lines: ["06.01"]
    when: *individual
    columns: [contract_number, contract_date, due, currency, country, party, identity_document, secured_by, value, share,
              note]
    order: [party, contract_date]
    captions: {due: Срок исполнения договора, party: "Фамилия, имя, отчество должника"}
  - &lent
    code: "6.1.2"
    title: 6.1.2. Денежные требования по кредитным договорам и договорам займа (должник – юридическое лицо)
    lines: ["06.01"]
    columns: [contract_number, contract_date, due, currency, country, party, party_address, inn, ogrn, secured_by, value,
              share, note]
    order: [party, contract_date]
    captions: {due: Срок исполнения договора, party: Наименование должника}
  - {<<: *lent_to_people, code: "6.2.1", lines: ["06.02"], title: 6.2.1. Закладные (должник – физическое лицо)}
  - {<<: *lent, code: "6.2.2", lines: ["06.02"], title: 6.2.2. Закладные (должник – юридическое лицо)}

  - code: "7.1"
    title: 7.1. Доли в уставных капиталах российских обществ с ограниченной ответственностью
    lines: ["07.01"]
    columns: [party, ogrn, inn, activity, stake, value, share, object]
    order: [party]
    captions: {party: Наименование общества, object: Примечание}
  - code: "7.2"
    title: 7.2. Права участия в уставных капиталах иностранных коммерческих организаций
    lines: ["07.02"]
    columns: [party, country, inn, activity, stake, value, share, object]
    order: [party]
    captions: {party: Наименование организации, object: Примечание}
  - code: "7.3"
    title: 7.3. Проектная документация для строительства или реконструкции объекта недвижимости
    lines: ["07.03"]
    columns: [object, object_country, object_address, value, share, note]
    order: [object]
  - code: "7.4"
    title: 7.4. Драгоценные металлы
    lines: ["07.04.01"]
    columns: [object, object_address, value, share, note]
    order: [object]
    captions: {object: Вид и масса драгоценного металла, object_address: Место хранения}
  - code: "7.5"
    title: 7.5. Требования к кредитной организации выплатить денежный эквивалент драгоценных металлов
    lines: ["07.04.02"]
    columns: [object, party, ogrn, value, share, note]
    order: [party, object]
    captions: {object: Вид и масса драгоценного металла, party: Наименование кредитной организации}
  - {<<: *described, code: "7.6", lines: ["07.05"], title: 7.6. Художественные ценности}
  - {<<: *described, code: "7.7", lines: ["07.06"], title: 7.7. Иное имущество}

  - code: "8.1"
    title: 8.1. Дебиторская задолженность (должник – физическое лицо)
    lines: ["08"]
    when: *individual
    columns: [what, currency, basis, due, party, country, identity_document, value, face, share, note]
    order: [party, due]
    captions: {party: "Фамилия, имя, отчество должника", value: &counted Стоимость для расчета СЧА}
  - code: "8.2"
    title: 8.2. Дебиторская задолженность (должник – юридическое лицо)
    lines: ["08"]
    columns: [what, currency, basis, due, party, inn, ogrn, party_address, country, value, face, share, note]
    order: [party, due]
    captions: {party: Наименование должника, value: *counted}
  - code: "10.1"
    title: Обязательства, подраздел 1. Кредиторская задолженность (кредитор – физическое лицо)
    lines: ["10"]
    when: *individual
    columns: [what, currency, basis, due, party, identity_document, country, value, face, share, note]
    order: [party, due]
    captions:
      party: Фамилия, имя, отчество кредитора
      value: *counted
      share: &of_liabilities Доля от общей величины обязательств, %
  - code: "10.2"
    title: Обязательства, подраздел 2. Кредиторская задолженность (кредитор – юридическое лицо или не определен)
    lines: ["10"]
    columns: [what, currency, basis, due, party, ogrn, inn, party_address, country, value, face, share, note]
    order: [party, due]
    captions: {party: Наименование кредитора, value: *counted, share: *of_liabilities}
