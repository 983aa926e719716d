using System.Globalization;
using System.Net;
using System.Text;

namespace NanoBed.Service.Exports.Report;

/// <summary>HTML under construction. Whatever is interpolated into it is escaped, so users' text stays text.</summary>
internal sealed class Markup : IFormatProvider, ICustomFormatter
{
    private readonly StringBuilder _html = new();

    public void Add(FormattableString html) => _html.Append(html.ToString(this)).Append('\n');

    public void AddTable(string[] headings, IEnumerable<string[]> rows)
    {
        Add($"<div class='scrolls'><table><thead><tr>");
        Array.ForEach(headings, heading => Add($"<th scope='col'>{heading}</th>"));
        Add($"</tr></thead><tbody>");
        foreach (var row in rows)
        {
            Add($"<tr>");
            Array.ForEach(row, cell => Add($"<td>{cell}</td>"));
            Add($"</tr>");
        }

        Add($"</tbody></table></div>");
    }

    public override string ToString() => _html.ToString();

    object IFormatProvider.GetFormat(Type? formatType) => this;

    string ICustomFormatter.Format(string? format, object? arg, IFormatProvider? formatProvider) =>
        WebUtility.HtmlEncode(arg is IFormattable value
            ? value.ToString(format ?? (arg is double ? "0.#" : null), CultureInfo.InvariantCulture)
            : arg?.ToString() ?? "");
}
