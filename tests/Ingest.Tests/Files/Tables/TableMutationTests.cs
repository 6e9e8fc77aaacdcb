namespace Anomaly.Ingest.Tests;

public sealed class TableMutationTests
{
    private const string Alphabet = "0123456789.,;:/-+ \t\n\"'()[]=%eETZxAPM\u00A0\0";
    private const long MostBytesAllocated = 16 << 20;

    public static TheoryData<string> Originals { get; } =
    [
        .. SavedTableTests.Forms.Cast<object[]>().Select(row => (string)row[0]),
        "Load\nZeit;in;out\n13.03.2026 14:00;1.234,5;2e3\n13.03.2026 14:05;n/a;7 %\n13.03.2026 14:00;1;2\n",
    ];

    [Theory]
    [MemberData(nameof(Originals))]
    public void A_mutated_table_is_read_or_refused_in_bounded_memory(string original)
    {
        var random = new Random(11);
        Assert.NotEqual(0, ReadOutcome.Of(original).Report.Records);
        for (var round = 0; round < 150; round++)
        {
            var mutant = Mutate(original, random);
            var before = GC.GetAllocatedBytesForCurrentThread();

            var failure = Xunit.Record.Exception(() => ReadOutcome.Of(mutant));

            Assert.True(failure is null or InputException, $"{mutant}: {failure}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytesAllocated);
        }
    }

    [Theory]
    [InlineData("Mon, 02 Mar 2026 02:02:07.5 PM GMT+01:00 (CET)")]
    [InlineData("13/02/2018 11:58:42 a.m.")]
    [InlineData("20260302T140207Z")]
    [InlineData("1.77246012712e9")]
    [InlineData("-1.404.000,25E+2")]
    public void A_mutated_value_never_throws(string original)
    {
        var random = new Random(12);
        var times = new TimestampParser(new ReadOptions { DateOrder = DateOrder.Dmy });
        var numbers = new LocalizedNumberParser((_, _) => ',');
        for (var round = 0; round < 20_000; round++)
        {
            var mutant = Mutate(original, random);

            var failure = Xunit.Record.Exception(
                () => times.TryParse(mutant, out _) | numbers.TryParse(mutant, isCount: true, out decimal _));

            Assert.True(failure is null, $"{mutant}: {failure}");
        }
    }

    private static string Mutate(string text, Random random)
    {
        for (var changes = random.Next(1, 5); changes > 0 && text.Length > 0; changes--)
        {
            var at = random.Next(text.Length);
            var character = Alphabet[random.Next(Alphabet.Length)];
            text = text.Remove(at, random.Next(2)).Insert(at, new string(character, random.Next(3)));
        }

        return text;
    }
}
