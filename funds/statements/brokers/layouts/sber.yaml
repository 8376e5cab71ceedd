name: Сбербанк
sections:
  - title: Денежные средства
    holds: balances
    columns: {Валюта: currency, Конец периода: closing}
  - title: Сводная информация по движению денежных средств за период (основной рынок)
    holds: balances
    only: Исходящий остаток
    columns: {Сумма: closing, Валюта: currency}
  - title: Портфель Ценных Бумаг
    holds: holdings
    columns:
      Наименование: name
      ISIN ценной бумаги: isin
      "Конец периода / Количество, шт": quantity
  - title: Движение денежных средств за период
    holds: cash
    columns: {Дата: date, Описание операции: description, Валюта: currency, Сумма зачисления: credit, Сумма списания: debit}
  - title: Сделки купли/продажи ценных бумаг
    holds: trades
    columns:
      Дата заключения: date
      Дата расчетов: settle_date
      Наименование ЦБ: name
      Код ЦБ: ticker
      Валюта: currency
      Вид: side
      "Количество, шт.": quantity
      Цена: price
      Сумма: clean_amount
      НКД: accrued
      Комиссия Брокера: commission
      Комиссия Биржи: commission
      Номер сделки: number
      Комментарий: comment
      Статус сделки: status
  - title: Сделки с валютными инструментами за период
    holds: trades
    commission_currency: RUB
    columns:
      Валютный инструмент: name
      Дата заключения: date
      Дата расчетов: settle_date
      Вид: side
      Количество базовой валюты лота: quantity
      Цена: price
      Сумма сделки в сопряженной валюте: amount
      "Комиссия Брокера оборотная, руб": commission
      "Комиссия Биржи, руб": commission
      Номер сделки: number
      Комментарий: comment
  - title: Справочник Ценных Бумаг
    holds: directory
    columns:
      Наименование: name
      Код: ticker
      ISIN ценной бумаги: isin
      "Вид, Категория, Тип, иная информация": kind
  - {title: "Оценка активов, руб.", holds: nothing}
  - {title: Информация о зачислениях денежных средств на ИИС, holds: nothing}
  - {title: Требования и Обязательства на Валютном рынке, holds: nothing}
sides: {Покупка: buy, Продажа: sell}
statuses: {И: settled, ЗИ: settled, З: unsettled, О: unsettled, ЗО: unsettled, П: unsettled}
movements:
  Сделка от: trade
  Комиссия Брокера от: trade
  Комиссия Брокера оборотная: trade
  Комиссия Биржи от: trade
  Зачисление д/с: transfer
  Списание д/с: transfer
  Списание д/с. Налог: other
  Зачисление д/с (купон: coupon
  Зачисление купона: coupon
  Выплата купонов: coupon
  Зачисление д/с (амортизация: redemption
  Зачисление д/с (погашение: redemption
  Дивиденды: dividend
  Выплата дивидендов: dividend
totals: [Оборот по сделкам]
