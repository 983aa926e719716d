namespace NanoBed.Bench;

/// <summary>Prints results in the form that docs/ holds them.</summary>
internal static class MarkdownTable
{
    public static void Print(string title, IReadOnlyList<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        Console.WriteLine($"### {title}\n");
        Console.WriteLine(Row(header));
        Console.WriteLine(string.Concat(Enumerable.Repeat("|---", header.Count)) + "|");
        foreach (var row in rows)
        {
            Console.WriteLine(Row(row));
        }

        Console.WriteLine();
    }

    private static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
}
