# The form of Appendix 2 to the pension fund's rules, which clause 13 brings in from 1 March 2018.
# Captions are the form's own. The rules that place a line, and the notes, are ours: see docs/reports.md.
form: pension
edition: "2018"
since: 2018-03-01
until: null
title: Рыночная стоимость активов и Совокупная рыночная стоимость пенсионных резервов
notice: Форма составлена по приложению № 2 к правилам в редакции 2018 года и не является отчётностью в формате XBRL.
notes:
  - Суммы указаны в рублях. Обязательства и резервы показаны со знаком «минус», прочерк означает отсутствие сведений.
signatories:
  - Уполномоченное должностное лицо специализированного депозитария (подпись, И.О. Фамилия)

rules:
  asset:
    - {line: "1", when: {section: [cash]}}
    - {line: "1", when: {key: [contract], contract: [minimum_balance], revoked: false}}
    - {line: "2", when: {key: [account], account: [broker], revoked: false}}
    - {line: "3", when: {section: [deposits]}}
    - line: "23"
      when: {security: [stake]}
      assumed: &no_section В форме нет раздела для имущества и имущественных прав, поэтому они показаны в разделе 23
    - {line: "4", when: {security: [share]}}
    - {line: "5", when: {security: [fund_unit], foreign: true}}
    - {line: "6", when: {security: [fund_unit]}}
    - {line: "7", when: {security: [mortgage_certificate]}}
    - {line: "17", when: {security: [bond], legal_form: [international]}}
    - {line: "18", when: {security: [bond], foreign: true, party: [state]}}
    - {line: "16", when: {security: [bond], foreign: true, party: [company, bank, broker]}}
    - {line: "19", when: {key: [security], foreign: true}}
    - {line: "9", when: {security: [bond], party: [state], bond_class: [external]}}
    - line: "9"
      when: {security: [bond], party: [state], bond_class: [null], roubles: false}
      assumed: Вид займа не указан, поэтому государственные облигации в иностранной валюте отнесены к внешним займам
    - {line: "8", when: {security: [bond], party: [state]}}
    - {line: "11", when: {security: [bond], legal_form: [municipality]}}
    - {line: "10", when: {security: [bond], party: [region]}}
    - {line: "14", when: {security: [bond], bond_class: [mortgage_backed]}}
    - {line: "12", when: {security: [bond], legal_form: [state_corporation]}}
    - {line: "13", when: {security: [bond], legal_form: [unitary]}}
    - line: "15"
      when: {security: [bond], party: [company, bank, broker], legal_form: [public, non_public, limited, null]}
    - {line: "19", when: {key: [security]}}
    - {line: "20", when: {key: [contract], contract: [reverse_repo], section: [loans]}}
    - {line: "21", when: {key: [derivative]}}
    - {line: "22", when: {key: [coupon, redemption, dividend]}}
    - {line: "23", when: {section: [property]}, assumed: *no_section}
    - {line: "23", when: {key: [account, transit, contract, prepaid, trade, fee, units]}}
    - {line: "23", assumed: "Для этих активов нет правила отнесения, поэтому они показаны в разделе 23"}
  liability:
    - {line: "24", when: {key: [contract], contract: [repo]}}
    - line: "25"
      when:
        key: [account, contract, lease, prepaid, security_deposit, borrowed, trade, derivative, coupon, redemption,
              dividend, reserve, fee, units, transit]
    - {line: "25", assumed: "Для этих обязательств нет правила отнесения, поэтому они показаны в разделе 25"}

captions:
  date: По состоянию на
  founder: Полное наименование, ИНН/КПП учредителя управления
  manager: Полное фирменное наименование, ИНН/КПП управляющей компании
  agreement: Дата и номер договора доверительного управления
  depositary: Специализированный депозитарий
  calculated_at: Дата и время составления расчета
  assets_heading: I. АКТИВЫ
  liabilities_heading: II. ОБЯЗАТЕЛЬСТВА
  assets: ИТОГО РЫНОЧНАЯ СТОИМОСТЬ АКТИВОВ
  liabilities: ИТОГО ОБЯЗАТЕЛЬСТВ
  nav: ИТОГО СТОИМОСТЬ ЧИСТЫХ АКТИВОВ / СОВОКУПНАЯ РЫНОЧНАЯ СТОИМОСТЬ ПЕНСИОННЫХ РЕЗЕРВОВ
  total: "Итого:"
  portfolios: "Справочно: итоги по портфелям"
  portfolio: Портфель
  portfolio_code: Код
  portfolio_assets: Активы
  portfolio_liabilities: Обязательства
  portfolio_nav: Стоимость чистых активов
  own: В собственном управлении фонда

  party: Наименование контрагента
  inn: ИНН контрагента
  bik: БИК кредитной организации
  bank: Наименование кредитной организации
  bank_bik: БИК кредитной организации
  account_number: Номер банковского счета
  contract_date: "Реквизиты договора: дата"
  contract_number: "Реквизиты договора: номер"
  amendment_date: "Реквизиты соглашения: дата"
  amendment_number: "Реквизиты соглашения: номер"
  issuer: Наименование эмитента
  issuer_inn: ИНН эмитента
  type_code: Код ЦБ по классификации Банка России
  registration_number: Государственный регистрационный номер выпуска
  isin: ISIN
  quantity: Количество (шт)
  start: Дата первой части РЕПО
  due: Дата второй части РЕПО
  lent: Сумма предоставленных средств
  earned: Сумма начисленных процентов
  interest: Сумма начисленных процентов
  adjustment: Корректировка через ЭСП
  reserve: Резерв
  what: Комментарий
  value: Всего

tables:
  - code: "1"
    title: 1. Денежные средства и соглашения о неснижаемом остатке по расчетному счету
    lines: ["1"]
    columns: [party, bik, account_agreement_date, account_agreement, account_number, principal, contract_date,
              contract_number, interest, adjustment, reserve, value]
    order: [bik, account_number, contract_number]
    captions:
      party: Наименование кредитной организации
      account_agreement_date: "Реквизиты договора банковского счета: дата"
      account_agreement: "Реквизиты договора банковского счета: номер"
      principal: Остаток денежных средств
      contract_date: "Реквизиты соглашения: дата"
      contract_number: "Реквизиты соглашения: номер"
      value: Всего (6+9+10+11)
  - code: "2"
    title: 2. Денежные средства на брокерских счетах
    lines: ["2"]
    columns: [party, inn, bank, bank_bik, account_agreement_date, account_agreement, account_number, unimpaired,
              reserve, value]
    order: [inn, bank_bik, account_number]
    captions:
      party: Наименование брокера
      inn: ИНН брокера
      account_agreement_date: "Реквизиты договора с брокером: дата"
      account_agreement: "Реквизиты договора с брокером: номер"
      account_number: Номер брокерского счета
      unimpaired: Остаток денежных средств
      value: Всего (8+9)
  - code: "3"
    title: 3. Депозиты
    lines: ["3"]
    columns: [party, bik, contract_date, contract_number, amendment_date, amendment_number, account_number, principal,
              interest, adjustment, reserve, value]
    order: [bik, account_number]
    captions: {party: Наименование кредитной организации, principal: Сумма вклада, value: Всего (8+9+10+11)}
  - &securities
    code: "4"
    title: 4. Акции
    lines: ["4"]
    columns: [issuer, issuer_inn, type_code, registration_number, isin, quantity, value]
    order: [issuer_inn, type_code, registration_number, isin]
    merged: true
  - &units
    <<: *securities
    code: "5"
    title: 5. Паи (акции, доли) иностранных индексных инвестиционных фондов
    lines: ["5"]
    columns: [security, issuer, issuer_inn, type_code, registration_number, isin, quantity, value]
    captions: &managed
      security: Наименование фонда
      issuer: Наименование управляющей компании
      issuer_inn: ИНН управляющей компании
  - {<<: *units, code: "6", lines: ["6"], title: 6. Инвестиционные паи паевых инвестиционных фондов}
  - <<: *units
    code: "7"
    title: 7. Ипотечные сертификаты участия
    lines: ["7"]
    captions: {<<: *managed, security: Наименование ценной бумаги}
  - &bonds
    <<: *securities
    code: "8"
    title: 8. Государственные ценные бумаги Российской Федерации, кроме облигаций внешних облигационных займов
      Российской Федерации
    lines: ["8"]
    columns: [issuer, issuer_inn, type_code, registration_number, isin, quantity, principal, interest, reserve, value]
    captions: {principal: Стоимость без учета НКД, interest: НКД, value: Всего (7+8+9)}
  - {<<: *bonds, code: "9", lines: ["9"], title: 9. Облигации внешних облигационных займов Российской Федерации}
  - {<<: *bonds, code: "10", lines: ["10"], title: 10. Государственные ценные бумаги субъектов Российской Федерации}
  - {<<: *bonds, code: "11", lines: ["11"], title: 11. Ценные бумаги органов местного самоуправления}
  - {<<: *bonds, code: "12", lines: ["12"], title: 12. Облигации государственных корпораций}
  - {<<: *bonds, code: "13", lines: ["13"], title: 13. Облигации федеральных государственных унитарных предприятий}
  - {<<: *bonds, code: "14", lines: ["14"], title: 14. Облигации с ипотечным покрытием}
  - {<<: *bonds, code: "15", lines: ["15"], title: 15. Облигации российских хозяйственных обществ}
  - {<<: *bonds, code: "16", lines: ["16"], title: 16. Облигации иностранных компаний}
  - {<<: *bonds, code: "17", lines: ["17"], title: 17. Ценные бумаги международных финансовых организаций}
  - {<<: *bonds, code: "18", lines: ["18"], title: 18. Ценные бумаги иностранных государств}
  - {<<: *bonds, code: "19", lines: ["19"], title: 19. Прочие ценные бумаги}
  - &repos
    code: "20"
    title: 20. Сделки обратного РЕПО
    lines: ["20"]
    columns: [party, inn, issuer, issuer_inn, registration_number, isin, start, due, quantity, lent, earned, value]
    order: [issuer_inn, type_code, registration_number, isin]
    captions: {value: Всего (10+11)}
  - code: "21"
    title: 21. Производные финансовые инструменты и расчеты по производным финансовым инструментам
    lines: ["21"]
    columns: [security_kind, code, ticker, security, quantity, margin, deviation, value]
    order: [security_kind, ticker]
    merged: true
    captions:
      security_kind: Вид контракта
      code: Краткое наименование контракта
      ticker: Краткий код
      security: Наименование контракта
      margin: Гарантийное обеспечение
      deviation: Отклонение СС от цены клиринга
      value: Всего (6+7)
  - code: "22"
    title: 22. Дебиторская задолженность по ожидаемым платежам по ценным бумагам
    lines: ["22"]
    columns: [issuer, issuer_inn, registration_number, isin, unimpaired, reserve, value]
    order: [issuer_inn, registration_number, isin]
    merged: true
    captions: {unimpaired: Сумма задолженности, value: Всего (5+6)}
  - &debts
    code: "23"
    title: 23. Прочая дебиторская задолженность
    lines: ["23"]
    columns: [party, inn, contract_date, contract_number, what, value]
    order: [inn, contract_date, contract_number]
    captions: {value: Сумма денежных средств}
  - <<: *repos
    code: "24"
    title: 24. Сделки прямого РЕПО
    lines: ["24"]
    captions:
      registration_number: Государственный регистрационный номер выпуска ценной бумаги
      value: Всего (10+11)
  - {<<: *debts, code: "25", lines: ["25"], title: 25. Кредиторская задолженность}
