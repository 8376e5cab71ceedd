closing:
  deadline: {working_days: 1, clause: "3"}
  # The rulebook sets no threshold; this is the unit funds'.
  materiality: {per_cent: "0.1"}
  checking: {working_days: 1, clause: IV}
  acts:
    - {kind: protocol, title: Протокол расхождений, clause: IV}
    # The rulebook names no document for a difference that was removed, or for a recalculation.
    - {kind: removed}
    - {kind: deviation, notice_days: 3}
  # УК: management company; СД: depositary; ИД: executive director; ОБУФИ: the accounts department;
  # РМ: risk manager. The rulebook does not spell out УМУИ.
  timetable:
    - title: Первичные документы по операциям управляющих компаний
      by: УК
      to: СД, ИД, ОБУФИ, РМ
      time: "12:00"
      clause: Прил. 3
    - title: Перечень инструментов для оценки в портфелях управляющих компаний
      by: УК
      to: СД, ИД, ОБУФИ, РМ
      time: "11:00"
      clause: Прил. 3
    - title: Перечень инструментов для оценки в собственном управлении
      by: ОБУФИ, ИД
      to: РМ, ИД
      time: "11:00"
      clause: Прил. 3
    - title: Проверенные рейтинги бумаг и эмитентов
      by: РМ, ИД
      to: ОБУФИ, ИД
      time: "11:30"
      clause: Прил. 3
    - title: Расчётная стоимость паёв в портфелях
      by: УК
      to: СД, ОБУФИ, ИД
      time: "12:00"
      clause: Прил. 3
    - title: Стоимость ипотечного покрытия по сертификатам участия
      by: УК
      to: СД, ОБУФИ, ИД
      time: "12:00"
      clause: Прил. 3
    - title: Неполученные платежи по ипотечным сертификатам участия
      by: УК
      to: СД, ОБУФИ, ИД
      time: "12:00"
      clause: Прил. 3
    - title: Расчёты справедливой стоимости
      by: ОБУФИ, ИД
      to: РМ, ОБУФИ, ИД
      time: "12:30"
      done: calculated
      clause: Прил. 3
    - title: Экспертные суждения
      by: РМ, ОБУФИ, ИД
      to: УК, СД
      time: "13:00"
      clause: Прил. 3
    - title: Итоговый пакет по справедливой стоимости в XML и XLSX
      by: ОБУФИ, ИД
      to: УК, СД
      time: "13:30"
      clause: Прил. 3
    - title: Сведения о резервах по активам
      by: УМУИ
      to: УК, СД
      time: "15:30"
      clause: Прил. 3
    - title: Формы расчёта совокупной стоимости пенсионных резервов
      by: УК
      to: РМ, ОБУФИ, ИД
      time: "15:00"
      done: approved
      clause: Прил. 3
