import django.core.validators
import django.db.models.deletion
import django.db.models.functions.datetime
import pgtrigger.compiler
import pgtrigger.migrations
import simple_history.models
from django.db import migrations, models

import navsite.facts.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Account",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                ("number", models.CharField(blank=True, max_length=40, verbose_name="Account number")),
                ("agreement_number", models.CharField(blank=True, max_length=100, verbose_name="Contract number")),
                ("agreement_date", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Contract date")),
                ("bank_name", models.CharField(blank=True, max_length=500, verbose_name="The broker's bank")),
                (
                    "bank_bik",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[django.core.validators.RegexValidator("^[0-9]{9}\\Z", "A BIK has nine digits.")],
                        verbose_name="BIK of the broker's bank",
                    ),
                ),
            ],
            options={
                "verbose_name": "Account",
                "verbose_name_plural": "Accounts",
                "ordering": ["fund_id", "code"],
            },
        ),
        migrations.CreateModel(
            name="BondEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "amount",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Amount per bond",
                    ),
                ),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Rate, % a year",
                    ),
                ),
            ],
            options={
                "verbose_name": "Bond payment",
                "verbose_name_plural": "Bond schedules",
                "ordering": ["security_id", "date", "kind"],
            },
        ),
        migrations.CreateModel(
            name="Contract",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="For a lease, the rent for one period.",
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Amount",
                    ),
                ),
                ("start", navsite.facts.fields.Day(verbose_name="Start")),
                (
                    "end",
                    navsite.facts.fields.Day(
                        blank=True, help_text="If blank, on demand.", null=True, verbose_name="End"
                    ),
                ),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="For a lease, the capitalisation rate, if one is known.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Rate, % a year",
                    ),
                ),
                (
                    "early_rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="If blank, it cannot be terminated early.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Rate on early termination, % a year",
                    ),
                ),
                ("purpose", models.CharField(blank=True, max_length=40, verbose_name="Purpose")),
                ("asset_kind", models.CharField(blank=True, max_length=40, verbose_name="Kind of property")),
                (
                    "in_kind",
                    models.BooleanField(
                        default=False,
                        help_text="By the securities named, or else by property that is appraised under this contract.",
                        verbose_name="Settled in kind",
                    ),
                ),
                (
                    "quantity",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Quantity",
                    ),
                ),
                ("on_exchange", models.BooleanField(default=False, verbose_name="Made on the exchange")),
                (
                    "spread",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="Fixed at the first leg. If blank, the rating group's.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Credit spread, %",
                    ),
                ),
                (
                    "period_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "A month"), (3, "A quarter"), (6, "Half a year"), (12, "A year")],
                        null=True,
                        verbose_name="Rent period",
                    ),
                ),
                (
                    "due_day",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Of the month after the period, or if paid in advance of its first month.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="Rent is due by day",
                    ),
                ),
                ("in_advance", models.BooleanField(default=False, verbose_name="Rent is paid in advance")),
                (
                    "indexation",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Yearly indexation, %",
                    ),
                ),
                (
                    "in_property",
                    models.BooleanField(default=False, verbose_name="The right of use is appraised with the building"),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True, help_text="If blank, the code.", max_length=100, verbose_name="Contract number"
                    ),
                ),
                (
                    "signed_on",
                    navsite.facts.fields.Day(
                        blank=True, help_text="If blank, the start.", null=True, verbose_name="Contract date"
                    ),
                ),
                ("account_number", models.CharField(blank=True, max_length=40, verbose_name="Deposit account number")),
                ("subordinated", models.BooleanField(default=False, verbose_name="Subordinated deposit")),
                ("mortgage_note", models.BooleanField(default=False, verbose_name="Certified by a mortgage note")),
                (
                    "description",
                    models.CharField(blank=True, max_length=500, verbose_name="Kind and use of the object"),
                ),
                ("cadastral_number", models.CharField(blank=True, max_length=100, verbose_name="Cadastral number")),
                ("address", models.CharField(blank=True, max_length=500, verbose_name="Address of the object")),
                (
                    "country",
                    models.CharField(
                        blank=True,
                        help_text="If blank, Russia.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country of the object",
                    ),
                ),
                (
                    "stake",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Stake in the capital, %",
                    ),
                ),
            ],
            options={
                "verbose_name": "Contract",
                "verbose_name_plural": "Contracts",
                "ordering": ["fund_id", "code"],
            },
        ),
        migrations.CreateModel(
            name="ContractChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                ("end", navsite.facts.fields.Day(blank=True, null=True, verbose_name="New end")),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="New rate, % a year",
                    ),
                ),
                (
                    "early_rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="New rate on early termination, % a year",
                    ),
                ),
                (
                    "rent",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="New rent for a period",
                    ),
                ),
            ],
            options={
                "verbose_name": "Change of terms",
                "verbose_name_plural": "Changes of terms",
                "ordering": ["contract_id", "date"],
            },
        ),
        migrations.CreateModel(
            name="ContractFlow",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                (
                    "principal",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Principal",
                    ),
                ),
                (
                    "interest",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Interest",
                    ),
                ),
                (
                    "agreed_on",
                    navsite.facts.fields.Day(
                        blank=True,
                        help_text="Blank for the original schedule. A new one replaces it whole, payments already made included.",
                        null=True,
                        verbose_name="New schedule from",
                    ),
                ),
            ],
            options={
                "verbose_name": "Scheduled payment",
                "verbose_name_plural": "Contract schedules",
                "ordering": [
                    "contract_id",
                    models.OrderBy(models.F("agreed_on"), descending=True, nulls_last=True),
                    "date",
                ],
            },
        ),
        migrations.CreateModel(
            name="CorporateAction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "date",
                    navsite.facts.fields.Day(
                        help_text="The first day on which the new pieces are held.", verbose_name="Date"
                    ),
                ),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "old_quantity",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="For every, old pieces",
                    ),
                ),
                (
                    "new_quantity",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Given, new pieces",
                    ),
                ),
                (
                    "share",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Assets passed on, %",
                    ),
                ),
            ],
            options={
                "verbose_name": "Corporate action",
                "verbose_name_plural": "Corporate actions",
                "ordering": ["-date", "id"],
            },
        ),
        migrations.CreateModel(
            name="Counterparty",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "country",
                    models.CharField(
                        default="RU",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country",
                    ),
                ),
                ("inn", models.CharField(blank=True, max_length=20, verbose_name="INN")),
                (
                    "bik",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[django.core.validators.RegexValidator("^[0-9]{9}\\Z", "A BIK has nine digits.")],
                        verbose_name="BIK",
                    ),
                ),
                (
                    "okved",
                    models.CharField(
                        blank=True,
                        max_length=8,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{2}(\\.[0-9]{1,2}){0,2}\\Z", "An OKVED code looks like 68.20."
                            )
                        ],
                        verbose_name="OKVED",
                    ),
                ),
                (
                    "revenue",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Annual revenue, RUB",
                    ),
                ),
                ("sme_register", models.BooleanField(default=False, verbose_name="In the SME register")),
                (
                    "group",
                    models.CharField(
                        blank=True,
                        help_text="The same name on all the group's companies.",
                        max_length=200,
                        verbose_name="Group of companies",
                    ),
                ),
                (
                    "approved_insurer",
                    models.BooleanField(default=False, verbose_name="Insurer approved by a major bank"),
                ),
                ("legal_form", models.CharField(blank=True, max_length=40, verbose_name="Legal form")),
                ("ogrn", models.CharField(blank=True, max_length=15, verbose_name="OGRN")),
                (
                    "kpp",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}[0-9A-Z]{2}[0-9]{3}\\Z", "A KPP has nine characters, such as 770101001."
                            )
                        ],
                        verbose_name="KPP",
                    ),
                ),
                (
                    "bank_number",
                    models.CharField(
                        blank=True,
                        help_text="A branch's follows a slash: 1481/1948.",
                        max_length=20,
                        verbose_name="Bank's registration number",
                    ),
                ),
                ("address", models.CharField(blank=True, max_length=500, verbose_name="Registered address")),
            ],
            options={
                "verbose_name": "Counterparty",
                "verbose_name_plural": "Counterparties",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Dividend",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("record_date", navsite.facts.fields.Day(verbose_name="Record date")),
                (
                    "amount",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Amount per share",
                    ),
                ),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                ("declared_on", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Declared on")),
                (
                    "tax",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Tax withheld, %",
                    ),
                ),
                ("ex_date", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Ex-dividend date")),
            ],
            options={
                "verbose_name": "Dividend",
                "verbose_name_plural": "Dividends",
                "ordering": ["-record_date"],
            },
        ),
        migrations.CreateModel(
            name="EarlierNav",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("nav", navsite.facts.fields.Money(decimal_places=2, max_digits=20, verbose_name="NAV, RUB")),
            ],
            options={
                "verbose_name": "NAV before moving in",
                "verbose_name_plural": "NAVs before moving in",
                "ordering": ["fund_id", "-date"],
            },
        ),
        migrations.CreateModel(
            name="FeeCap",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("kind", models.CharField(max_length=40, verbose_name="What is capped")),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Cap, % of average annual NAV",
                    ),
                ),
            ],
            options={
                "verbose_name": "Cap on fees or expenses",
                "verbose_name_plural": "Caps on fees and expenses",
                "ordering": ["fund_id", "-date", "kind"],
            },
        ),
        migrations.CreateModel(
            name="FeeRate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("recipient", models.CharField(max_length=40, verbose_name="Recipient")),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        help_text="Of average annual NAV. Zero ends the fee.",
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Rate, % a year",
                    ),
                ),
                (
                    "annual_cap",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Cap for a year, RUB",
                    ),
                ),
            ],
            options={
                "verbose_name": "Fee rate",
                "verbose_name_plural": "Fee rates",
                "ordering": ["fund_id", "-date", "recipient"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="FixedFee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("recipient", models.CharField(max_length=40, verbose_name="Recipient")),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="Zero ends the fee.",
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Fee for the period, RUB",
                    ),
                ),
                ("period", models.CharField(max_length=40, verbose_name="Billing period")),
            ],
            options={
                "verbose_name": "Fixed fee",
                "verbose_name_plural": "Fixed fees",
                "ordering": ["fund_id", "-date", "recipient"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Fund",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("formed_on", navsite.facts.fields.Day(verbose_name="Formation ended on")),
                (
                    "first_nav_date",
                    navsite.facts.fields.Day(
                        blank=True,
                        help_text="Earlier operations are history. If blank, the day formation ended.",
                        null=True,
                        verbose_name="First NAV kept here",
                    ),
                ),
                (
                    "rules_number",
                    models.CharField(
                        blank=True,
                        help_text="A unit fund's registered rules, or a pension portfolio's trust management agreement.",
                        max_length=100,
                        verbose_name="Number of the trust rules or agreement",
                    ),
                ),
                (
                    "rules_date",
                    navsite.facts.fields.Day(
                        blank=True, null=True, verbose_name="Date of the trust rules or agreement"
                    ),
                ),
            ],
            options={
                "verbose_name": "Fund",
                "verbose_name_plural": "Funds",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="FundEvent",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "date",
                    navsite.facts.fields.Day(
                        help_text="It becomes a NAV date, unless it begins or ends an additional issue.",
                        verbose_name="Date",
                    ),
                ),
                ("kind", models.CharField(max_length=40, verbose_name="Event")),
            ],
            options={
                "verbose_name": "Fund event",
                "verbose_name_plural": "Fund events",
                "ordering": ["fund_id", "-date"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAccount",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                ("number", models.CharField(blank=True, max_length=40, verbose_name="Account number")),
                ("agreement_number", models.CharField(blank=True, max_length=100, verbose_name="Contract number")),
                ("agreement_date", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Contract date")),
                ("bank_name", models.CharField(blank=True, max_length=500, verbose_name="The broker's bank")),
                (
                    "bank_bik",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[django.core.validators.RegexValidator("^[0-9]{9}\\Z", "A BIK has nine digits.")],
                        verbose_name="BIK of the broker's bank",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Account",
                "verbose_name_plural": "historical Accounts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBondEvent",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "amount",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Amount per bond",
                    ),
                ),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Rate, % a year",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Bond payment",
                "verbose_name_plural": "historical Bond schedules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCompany",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("inn", models.CharField(blank=True, max_length=20, verbose_name="INN")),
                (
                    "kpp",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}[0-9A-Z]{2}[0-9]{3}\\Z", "A KPP has nine characters, such as 770101001."
                            )
                        ],
                        verbose_name="KPP",
                    ),
                ),
                ("ogrn", models.CharField(blank=True, max_length=13, verbose_name="OGRN")),
                ("licence", models.CharField(blank=True, max_length=100, verbose_name="Licence number")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Our company",
                "verbose_name_plural": "historical Our company",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalContract",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="For a lease, the rent for one period.",
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Amount",
                    ),
                ),
                ("start", navsite.facts.fields.Day(verbose_name="Start")),
                (
                    "end",
                    navsite.facts.fields.Day(
                        blank=True, help_text="If blank, on demand.", null=True, verbose_name="End"
                    ),
                ),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="For a lease, the capitalisation rate, if one is known.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Rate, % a year",
                    ),
                ),
                (
                    "early_rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="If blank, it cannot be terminated early.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Rate on early termination, % a year",
                    ),
                ),
                ("purpose", models.CharField(blank=True, max_length=40, verbose_name="Purpose")),
                ("asset_kind", models.CharField(blank=True, max_length=40, verbose_name="Kind of property")),
                (
                    "in_kind",
                    models.BooleanField(
                        default=False,
                        help_text="By the securities named, or else by property that is appraised under this contract.",
                        verbose_name="Settled in kind",
                    ),
                ),
                (
                    "quantity",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Quantity",
                    ),
                ),
                ("on_exchange", models.BooleanField(default=False, verbose_name="Made on the exchange")),
                (
                    "spread",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="Fixed at the first leg. If blank, the rating group's.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Credit spread, %",
                    ),
                ),
                (
                    "period_months",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "A month"), (3, "A quarter"), (6, "Half a year"), (12, "A year")],
                        null=True,
                        verbose_name="Rent period",
                    ),
                ),
                (
                    "due_day",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="Of the month after the period, or if paid in advance of its first month.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(31),
                        ],
                        verbose_name="Rent is due by day",
                    ),
                ),
                ("in_advance", models.BooleanField(default=False, verbose_name="Rent is paid in advance")),
                (
                    "indexation",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="Yearly indexation, %",
                    ),
                ),
                (
                    "in_property",
                    models.BooleanField(default=False, verbose_name="The right of use is appraised with the building"),
                ),
                (
                    "number",
                    models.CharField(
                        blank=True, help_text="If blank, the code.", max_length=100, verbose_name="Contract number"
                    ),
                ),
                (
                    "signed_on",
                    navsite.facts.fields.Day(
                        blank=True, help_text="If blank, the start.", null=True, verbose_name="Contract date"
                    ),
                ),
                ("account_number", models.CharField(blank=True, max_length=40, verbose_name="Deposit account number")),
                ("subordinated", models.BooleanField(default=False, verbose_name="Subordinated deposit")),
                ("mortgage_note", models.BooleanField(default=False, verbose_name="Certified by a mortgage note")),
                (
                    "description",
                    models.CharField(blank=True, max_length=500, verbose_name="Kind and use of the object"),
                ),
                ("cadastral_number", models.CharField(blank=True, max_length=100, verbose_name="Cadastral number")),
                ("address", models.CharField(blank=True, max_length=500, verbose_name="Address of the object")),
                (
                    "country",
                    models.CharField(
                        blank=True,
                        help_text="If blank, Russia.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country of the object",
                    ),
                ),
                (
                    "stake",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Stake in the capital, %",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Contract",
                "verbose_name_plural": "historical Contracts",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalContractChange",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                ("end", navsite.facts.fields.Day(blank=True, null=True, verbose_name="New end")),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="New rate, % a year",
                    ),
                ),
                (
                    "early_rate",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(1000)],
                        verbose_name="New rate on early termination, % a year",
                    ),
                ),
                (
                    "rent",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="New rent for a period",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Change of terms",
                "verbose_name_plural": "historical Changes of terms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalContractFlow",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                (
                    "principal",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Principal",
                    ),
                ),
                (
                    "interest",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Interest",
                    ),
                ),
                (
                    "agreed_on",
                    navsite.facts.fields.Day(
                        blank=True,
                        help_text="Blank for the original schedule. A new one replaces it whole, payments already made included.",
                        null=True,
                        verbose_name="New schedule from",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Scheduled payment",
                "verbose_name_plural": "historical Contract schedules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCorporateAction",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "date",
                    navsite.facts.fields.Day(
                        help_text="The first day on which the new pieces are held.", verbose_name="Date"
                    ),
                ),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "old_quantity",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="For every, old pieces",
                    ),
                ),
                (
                    "new_quantity",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Given, new pieces",
                    ),
                ),
                (
                    "share",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Assets passed on, %",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Corporate action",
                "verbose_name_plural": "historical Corporate actions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCounterparty",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                (
                    "country",
                    models.CharField(
                        default="RU",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country",
                    ),
                ),
                ("inn", models.CharField(blank=True, max_length=20, verbose_name="INN")),
                (
                    "bik",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[django.core.validators.RegexValidator("^[0-9]{9}\\Z", "A BIK has nine digits.")],
                        verbose_name="BIK",
                    ),
                ),
                (
                    "okved",
                    models.CharField(
                        blank=True,
                        max_length=8,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{2}(\\.[0-9]{1,2}){0,2}\\Z", "An OKVED code looks like 68.20."
                            )
                        ],
                        verbose_name="OKVED",
                    ),
                ),
                (
                    "revenue",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Annual revenue, RUB",
                    ),
                ),
                ("sme_register", models.BooleanField(default=False, verbose_name="In the SME register")),
                (
                    "group",
                    models.CharField(
                        blank=True,
                        help_text="The same name on all the group's companies.",
                        max_length=200,
                        verbose_name="Group of companies",
                    ),
                ),
                (
                    "approved_insurer",
                    models.BooleanField(default=False, verbose_name="Insurer approved by a major bank"),
                ),
                ("legal_form", models.CharField(blank=True, max_length=40, verbose_name="Legal form")),
                ("ogrn", models.CharField(blank=True, max_length=15, verbose_name="OGRN")),
                (
                    "kpp",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}[0-9A-Z]{2}[0-9]{3}\\Z", "A KPP has nine characters, such as 770101001."
                            )
                        ],
                        verbose_name="KPP",
                    ),
                ),
                (
                    "bank_number",
                    models.CharField(
                        blank=True,
                        help_text="A branch's follows a slash: 1481/1948.",
                        max_length=20,
                        verbose_name="Bank's registration number",
                    ),
                ),
                ("address", models.CharField(blank=True, max_length=500, verbose_name="Registered address")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Counterparty",
                "verbose_name_plural": "historical Counterparties",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalDividend",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("record_date", navsite.facts.fields.Day(verbose_name="Record date")),
                (
                    "amount",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Amount per share",
                    ),
                ),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                ("declared_on", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Declared on")),
                (
                    "tax",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Tax withheld, %",
                    ),
                ),
                ("ex_date", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Ex-dividend date")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Dividend",
                "verbose_name_plural": "historical Dividends",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEarlierNav",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("nav", navsite.facts.fields.Money(decimal_places=2, max_digits=20, verbose_name="NAV, RUB")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical NAV before moving in",
                "verbose_name_plural": "historical NAVs before moving in",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFeeCap",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("kind", models.CharField(max_length=40, verbose_name="What is capped")),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Cap, % of average annual NAV",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Cap on fees or expenses",
                "verbose_name_plural": "historical Caps on fees and expenses",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFeeRate",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("recipient", models.CharField(max_length=40, verbose_name="Recipient")),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                (
                    "rate",
                    navsite.facts.fields.Number(
                        decimal_places=20,
                        help_text="Of average annual NAV. Zero ends the fee.",
                        max_digits=38,
                        validators=[navsite.facts.fields.not_negative, django.core.validators.MaxValueValidator(100)],
                        verbose_name="Rate, % a year",
                    ),
                ),
                (
                    "annual_cap",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Cap for a year, RUB",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Fee rate",
                "verbose_name_plural": "historical Fee rates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFixedFee",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("recipient", models.CharField(max_length=40, verbose_name="Recipient")),
                ("date", navsite.facts.fields.Day(verbose_name="In force from")),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="Zero ends the fee.",
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Fee for the period, RUB",
                    ),
                ),
                ("period", models.CharField(max_length=40, verbose_name="Billing period")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Fixed fee",
                "verbose_name_plural": "historical Fixed fees",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFund",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("formed_on", navsite.facts.fields.Day(verbose_name="Formation ended on")),
                (
                    "first_nav_date",
                    navsite.facts.fields.Day(
                        blank=True,
                        help_text="Earlier operations are history. If blank, the day formation ended.",
                        null=True,
                        verbose_name="First NAV kept here",
                    ),
                ),
                (
                    "rules_number",
                    models.CharField(
                        blank=True,
                        help_text="A unit fund's registered rules, or a pension portfolio's trust management agreement.",
                        max_length=100,
                        verbose_name="Number of the trust rules or agreement",
                    ),
                ),
                (
                    "rules_date",
                    navsite.facts.fields.Day(
                        blank=True, null=True, verbose_name="Date of the trust rules or agreement"
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Fund",
                "verbose_name_plural": "historical Funds",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFundEvent",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "date",
                    navsite.facts.fields.Day(
                        help_text="It becomes a NAV date, unless it begins or ends an additional issue.",
                        verbose_name="Date",
                    ),
                ),
                ("kind", models.CharField(max_length=40, verbose_name="Event")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Fund event",
                "verbose_name_plural": "historical Fund events",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOpeningFee",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "date",
                    navsite.facts.fields.Day(
                        help_text="The last NAV date before moving in. Balances are at its end.", verbose_name="Date"
                    ),
                ),
                ("recipient", models.CharField(max_length=40, verbose_name="Recipient")),
                (
                    "accrued",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Accrued this year",
                    ),
                ),
                (
                    "reserve",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="Negative if invoices have exceeded it.",
                        max_digits=20,
                        verbose_name="Unused reserve",
                    ),
                ),
                (
                    "payable",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="Negative if paid in advance.",
                        max_digits=20,
                        verbose_name="Fee payable",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Opening fee",
                "verbose_name_plural": "historical Opening fees",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPerformanceFee",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "period_end",
                    navsite.facts.fields.Day(
                        help_text="The fee is recognised in the following month.", verbose_name="Last day of the period"
                    ),
                ),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Amount, RUB",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Performance fee",
                "verbose_name_plural": "historical Performance fees",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRulesetVersion",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("effective_from", navsite.facts.fields.Day(verbose_name="In force from")),
                ("document", models.TextField(editable=False)),
                ("preset", models.CharField(blank=True, editable=False, max_length=64)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Ruleset version",
                "verbose_name_plural": "historical Rulesets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSecurity",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                ("isin", models.CharField(blank=True, max_length=12, verbose_name="ISIN")),
                (
                    "ticker",
                    navsite.facts.fields.Code(
                        blank=True, help_text="If blank, the code.", max_length=64, verbose_name="Ticker"
                    ),
                ),
                (
                    "face_value",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Face value",
                    ),
                ),
                ("issue_date", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Issue date")),
                (
                    "issue_size",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Issue size, pieces",
                    ),
                ),
                (
                    "listing_level",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3),
                        ],
                        verbose_name="Listing level",
                    ),
                ),
                ("accrual", models.CharField(blank=True, max_length=40, verbose_name="Coupon accrual")),
                ("indexed", models.BooleanField(blank=True, default=False, verbose_name="The face is indexed")),
                (
                    "venues",
                    models.CharField(
                        blank=True,
                        help_text="Exchanges' codes, such as MOEX LSE. A quote or a listing level also makes it listed.",
                        max_length=200,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Za-z0-9_.&,; -]+\\Z", "Use Latin letters and digits, as in MOEX."
                            )
                        ],
                        verbose_name="Listed on",
                    ),
                ),
                (
                    "risk_country",
                    models.CharField(
                        blank=True,
                        help_text="If blank, the issuer's.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country of risk",
                    ),
                ),
                ("preferred", models.BooleanField(blank=True, default=False, verbose_name="Preferred share")),
                ("subordinated", models.BooleanField(blank=True, default=False, verbose_name="Subordinated bond")),
                (
                    "ineligible",
                    models.BooleanField(blank=True, default=False, verbose_name="Not eligible for pension reserves"),
                ),
                (
                    "multiplier",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="Pieces in one receipt, or money in one point of a derivative's price. If blank, 1.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Multiplier",
                    ),
                ),
                (
                    "placement_price",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="A bond's is in per cent of face. If blank, what the fund paid on or before the issue date.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Placement price",
                    ),
                ),
                (
                    "registration_number",
                    models.CharField(
                        blank=True,
                        help_text="Of the issue, or of a fund's rules.",
                        max_length=100,
                        verbose_name="Registration number",
                    ),
                ),
                (
                    "type_code",
                    models.CharField(
                        blank=True, max_length=20, verbose_name="Type in the Bank of Russia's classification"
                    ),
                ),
                ("bond_class", models.CharField(blank=True, max_length=40, verbose_name="Class of bond in reports")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical Security",
                "verbose_name_plural": "historical Securities",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="OpeningFee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "date",
                    navsite.facts.fields.Day(
                        help_text="The last NAV date before moving in. Balances are at its end.", verbose_name="Date"
                    ),
                ),
                ("recipient", models.CharField(max_length=40, verbose_name="Recipient")),
                (
                    "accrued",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Accrued this year",
                    ),
                ),
                (
                    "reserve",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="Negative if invoices have exceeded it.",
                        max_digits=20,
                        verbose_name="Unused reserve",
                    ),
                ),
                (
                    "payable",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        help_text="Negative if paid in advance.",
                        max_digits=20,
                        verbose_name="Fee payable",
                    ),
                ),
            ],
            options={
                "verbose_name": "Opening fee",
                "verbose_name_plural": "Opening fees",
                "ordering": ["fund_id", "-date", "recipient"],
            },
        ),
        migrations.CreateModel(
            name="Operation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "added_at",
                    models.DateTimeField(
                        db_default=django.db.models.functions.datetime.Now(), editable=False, verbose_name="Added at"
                    ),
                ),
                (
                    "reason",
                    models.TextField(blank=True, db_default="", default="", editable=False, verbose_name="Reason"),
                ),
                ("reference", navsite.facts.fields.Code(max_length=100, verbose_name="Operation number")),
                ("date", navsite.facts.fields.Day(verbose_name="Date")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("recipient", models.CharField(blank=True, max_length=40, verbose_name="Recipient")),
                (
                    "quantity",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=10,
                        max_digits=28,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Quantity",
                    ),
                ),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.not_negative],
                        verbose_name="Amount",
                    ),
                ),
                (
                    "settle_date",
                    navsite.facts.fields.Day(
                        blank=True,
                        help_text="If blank, the operation's date.",
                        null=True,
                        verbose_name="Settlement date",
                    ),
                ),
                (
                    "to_amount",
                    navsite.facts.fields.Money(
                        blank=True,
                        decimal_places=2,
                        max_digits=20,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Amount in the other currency",
                    ),
                ),
            ],
            options={
                "verbose_name": "Operation",
                "verbose_name_plural": "Operations",
                "ordering": ["-date", "-id"],
            },
        ),
        migrations.CreateModel(
            name="PerformanceFee",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "period_end",
                    navsite.facts.fields.Day(
                        help_text="The fee is recognised in the following month.", verbose_name="Last day of the period"
                    ),
                ),
                (
                    "amount",
                    navsite.facts.fields.Money(
                        decimal_places=2,
                        max_digits=20,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Amount, RUB",
                    ),
                ),
            ],
            options={
                "verbose_name": "Performance fee",
                "verbose_name_plural": "Performance fees",
                "ordering": ["fund_id", "-period_end"],
            },
        ),
        migrations.CreateModel(
            name="RulesetVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("effective_from", navsite.facts.fields.Day(verbose_name="In force from")),
                ("document", models.TextField(editable=False)),
                ("preset", models.CharField(blank=True, editable=False, max_length=64)),
            ],
            options={
                "verbose_name": "Ruleset version",
                "verbose_name_plural": "Rulesets",
                "ordering": ["fund_id", "-effective_from"],
            },
        ),
        migrations.CreateModel(
            name="Security",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("code", navsite.facts.fields.Code(max_length=64, verbose_name="Code")),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("kind", models.CharField(max_length=40, verbose_name="Kind")),
                ("currency", navsite.facts.fields.Currency(max_length=3, verbose_name="Currency")),
                ("isin", models.CharField(blank=True, max_length=12, verbose_name="ISIN")),
                (
                    "ticker",
                    navsite.facts.fields.Code(
                        blank=True, help_text="If blank, the code.", max_length=64, verbose_name="Ticker"
                    ),
                ),
                (
                    "face_value",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Face value",
                    ),
                ),
                ("issue_date", navsite.facts.fields.Day(blank=True, null=True, verbose_name="Issue date")),
                (
                    "issue_size",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Issue size, pieces",
                    ),
                ),
                (
                    "listing_level",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(3),
                        ],
                        verbose_name="Listing level",
                    ),
                ),
                ("accrual", models.CharField(blank=True, max_length=40, verbose_name="Coupon accrual")),
                ("indexed", models.BooleanField(blank=True, default=False, verbose_name="The face is indexed")),
                (
                    "venues",
                    models.CharField(
                        blank=True,
                        help_text="Exchanges' codes, such as MOEX LSE. A quote or a listing level also makes it listed.",
                        max_length=200,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[A-Za-z0-9_.&,; -]+\\Z", "Use Latin letters and digits, as in MOEX."
                            )
                        ],
                        verbose_name="Listed on",
                    ),
                ),
                (
                    "risk_country",
                    models.CharField(
                        blank=True,
                        help_text="If blank, the issuer's.",
                        max_length=2,
                        validators=[
                            django.core.validators.RegexValidator("^[A-Z]{2}\\Z", "Give a two-letter code, such as RU.")
                        ],
                        verbose_name="Country of risk",
                    ),
                ),
                ("preferred", models.BooleanField(blank=True, default=False, verbose_name="Preferred share")),
                ("subordinated", models.BooleanField(blank=True, default=False, verbose_name="Subordinated bond")),
                (
                    "ineligible",
                    models.BooleanField(blank=True, default=False, verbose_name="Not eligible for pension reserves"),
                ),
                (
                    "multiplier",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="Pieces in one receipt, or money in one point of a derivative's price. If blank, 1.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Multiplier",
                    ),
                ),
                (
                    "placement_price",
                    navsite.facts.fields.Number(
                        blank=True,
                        decimal_places=20,
                        help_text="A bond's is in per cent of face. If blank, what the fund paid on or before the issue date.",
                        max_digits=38,
                        null=True,
                        validators=[navsite.facts.fields.positive],
                        verbose_name="Placement price",
                    ),
                ),
                (
                    "registration_number",
                    models.CharField(
                        blank=True,
                        help_text="Of the issue, or of a fund's rules.",
                        max_length=100,
                        verbose_name="Registration number",
                    ),
                ),
                (
                    "type_code",
                    models.CharField(
                        blank=True, max_length=20, verbose_name="Type in the Bank of Russia's classification"
                    ),
                ),
                ("bond_class", models.CharField(blank=True, max_length=40, verbose_name="Class of bond in reports")),
            ],
            options={
                "verbose_name": "Security",
                "verbose_name_plural": "Securities",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Company",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=500, verbose_name="Name")),
                ("inn", models.CharField(blank=True, max_length=20, verbose_name="INN")),
                (
                    "kpp",
                    models.CharField(
                        blank=True,
                        max_length=9,
                        validators=[
                            django.core.validators.RegexValidator(
                                "^[0-9]{4}[0-9A-Z]{2}[0-9]{3}\\Z", "A KPP has nine characters, such as 770101001."
                            )
                        ],
                        verbose_name="KPP",
                    ),
                ),
                ("ogrn", models.CharField(blank=True, max_length=13, verbose_name="OGRN")),
                ("licence", models.CharField(blank=True, max_length=100, verbose_name="Licence number")),
            ],
            options={
                "verbose_name": "Our company",
                "verbose_name_plural": "Our company",
                "constraints": [
                    models.UniqueConstraint(
                        models.Value(1),
                        name="funds_one_company",
                        violation_error_message="The company is already entered.",
                    )
                ],
            },
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="company",
            trigger=pgtrigger.compiler.Trigger(
                name="note_insert",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM added WHERE true) touched GROUP BY 1; RETURN NULL;",
                    hash="83b839b4dc4671dcb5ef05a929cfa421bf22d344",
                    level="STATEMENT",
                    operation="INSERT",
                    pgid="pgtrigger_note_insert_be272",
                    referencing="REFERENCING NEW TABLE AS added ",
                    table="funds_company",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="company",
            trigger=pgtrigger.compiler.Trigger(
                name="note_update",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed UNION ALL SELECT * FROM added) touched GROUP BY 1; RETURN NULL;",
                    hash="522462e8e7b9613d22a10238ed1cfce2cef16d67",
                    level="STATEMENT",
                    operation="UPDATE",
                    pgid="pgtrigger_note_update_a94a6",
                    referencing="REFERENCING OLD TABLE AS removed  NEW TABLE AS added ",
                    table="funds_company",
                    when="AFTER",
                ),
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="company",
            trigger=pgtrigger.compiler.Trigger(
                name="note_delete",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    func="INSERT INTO facts_change (fund_id, since) SELECT NULL::bigint, NULL::date FROM (SELECT * FROM removed) touched GROUP BY 1; RETURN NULL;",
                    hash="3ac62850490cca3009a149fd43bcede14295be6c",
                    level="STATEMENT",
                    operation="DELETE",
                    pgid="pgtrigger_note_delete_af8b8",
                    referencing="REFERENCING OLD TABLE AS removed ",
                    table="funds_company",
                    when="AFTER",
                ),
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="account",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.account",
                verbose_name="Account",
            ),
        ),
        migrations.AddField(
            model_name="contractchange",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.contract",
                verbose_name="Contract",
            ),
        ),
        migrations.AddField(
            model_name="contractflow",
            name="contract",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.contract",
                verbose_name="Contract",
            ),
        ),
        migrations.AddField(
            model_name="counterparty",
            name="spv_of",
            field=models.ForeignKey(
                blank=True,
                help_text="That company's statements are monitored in place of its own.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Special-purpose company of",
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="counterparty",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Counterparty",
            ),
        ),
        migrations.AddField(
            model_name="account",
            name="counterparty",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Bank or broker",
            ),
        ),
        migrations.AddField(
            model_name="fund",
            name="depositary",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Depositary",
            ),
        ),
        migrations.AddField(
            model_name="fund",
            name="manager",
            field=models.ForeignKey(
                blank=True,
                help_text="As a counterparty: for a pension portfolio's forms, and for the credit risk of what it owes.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Management company",
            ),
        ),
        migrations.AddField(
            model_name="fund",
            name="parent",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="portfolios",
                to="funds.fund",
                verbose_name="Portfolio of the pension fund",
            ),
        ),
        migrations.AddField(
            model_name="fixedfee",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="feerate",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="feecap",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="earliernav",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="contractflow",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="contractchange",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="contract",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="account",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="fundevent",
            name="fund",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to="funds.fund", verbose_name="Fund"
            ),
        ),
        migrations.AddField(
            model_name="historicalaccount",
            name="counterparty",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.counterparty",
                verbose_name="Bank or broker",
            ),
        ),
        migrations.AddField(
            model_name="historicalaccount",
            name="fund",
            field=models.ForeignKey(
                blank=True,
                db_constraint=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="funds.fund",
                verbose_name="Fund",
            ),
        ),
    ]
