name: Альфа-Банк
sections:
  - title: Динамика позиций за период
    holds: holdings
    columns:
      Инструмент: kind
      Актив: name
      "На конец периода / кол-во, шт.": quantity
  - title: Завершенные сделки
    holds: trades
    commission_currency: RUB
    columns: &trades
      № сделки: number
      Дата заключен.: date
      Дата расчетов: settle_date
      ISIN/рег.код: isin
      Актив: name
      "Куплено (продано), шт.": signed_quantity
      Цена: price
      Сумма сделки: amount
      В т.ч. НКД: accrued
      Вал.: currency
      "Комиссия банка, руб.": commission
      "Ставка РЕПО, %": repo
      Коммент.: comment
      № пары РЕПО/SWAP: repo
  - title: Незавершенные сделки
    holds: unsettled
    commission_currency: RUB
    columns: *trades
  - title: Движение денежных средств за период
    holds: cash
    columns: {Дата +4: date, Наименование операции: description, Комментарий: comment, RUB: in_currency}
  - {title: Неторговые операции с ценными бумагами за период, holds: moves}
  - {title: На начало периода, holds: nothing}
  - {title: На конец периода, holds: nothing}
  - {title: В том числе, holds: nothing}
movements:
  Расчеты по сделке: trade
  Комиссия по сделке: trade
  Комиссия: fee
  Перевод: transfer
  Cash Dividend: dividend
  Дивиденд: dividend
  Погашение купона: coupon
  Погашение номинала: redemption
totals: [Стоимость всех позиций]
