using System.Globalization;
using System.Text;

namespace NanoBed.Formats.Output;

/// <summary>A signal of an EDF+ file. Its range is fixed beforehand, so a flat signal has a valid one too.</summary>
/// <param name="StepsPerUnit">A physical value times this is its digital value.</param>
internal sealed record EdfOutputSignal(
    string Label, string Transducer, string Unit, int RateHz, int Least, int Most, int StepsPerUnit = 1);

/// <param name="OnsetS">From the start of the file.</param>
/// <param name="DurationS">0 for an instant.</param>
internal sealed record EdfAnnotation(double OnsetS, double DurationS, string Text);

/// <summary>Who and what an EDF+ file is of.</summary>
/// <param name="Start">Local time, to the second; null if it is unknown.</param>
/// <param name="Remark">Ends the recording field.</param>
internal sealed record EdfIdentity(string Code, string Name, DateTime? Start, string Equipment, string Remark);

/// <summary>
/// Lays out a continuous EDF+ file of one-second records. The caller writes <see cref="Header"/> and then each
/// <see cref="Record"/>, so nothing is held and nothing is sought.
/// </summary>
internal sealed class EdfWriter
{
    private const int BytesPerHeader = 256;
    private const int FirstYear = 1985;
    private const int LastYear = 2084;

    // A plus, eight digits and three closing bytes.
    private const int TimekeepingBytes = 12;
    private const char DurationMark = '\x15';
    private const char TextMark = '\x14';

    private readonly IReadOnlyList<EdfOutputSignal> _signals;
    private readonly byte[][] _annotations;
    private readonly int _annotationsPerRecord;
    private readonly int _sampleBytes;
    private readonly byte[] _record;
    private readonly int _recordCount;

    public EdfWriter(IReadOnlyList<EdfOutputSignal> signals, IEnumerable<EdfAnnotation> annotations, int recordCount)
    {
        (_signals, _recordCount) = (signals, recordCount);
        _annotations = [.. annotations.OrderBy(annotation => annotation.OnsetS).Select(Encode)];

        // An annotation may stand in any record, so they are dealt out evenly and every record stays small.
        _annotationsPerRecord = Math.Max(1, (_annotations.Length + recordCount - 1) / recordCount);
        var mostBytes = _annotations.Chunk(_annotationsPerRecord).Select(some => some.Sum(bytes => bytes.Length))
            .DefaultIfEmpty().Max();
        _sampleBytes = sizeof(short) * signals.Sum(signal => signal.RateHz);
        _record = new byte[_sampleBytes + ((TimekeepingBytes + mostBytes + 1) / sizeof(short) * sizeof(short))];
    }

    public byte[] Header(EdfIdentity identity)
    {
        var annotationSamples = (_record.Length - _sampleBytes) / sizeof(short);
        EdfOutputSignal[] signals =
            [.. _signals, new("EDF Annotations", "", "", annotationSamples, short.MinValue, short.MaxValue)];
        var known = identity.Start is { Year: >= FirstYear and <= LastYear } ? identity.Start : null;
        var start = known ?? new DateTime(FirstYear, 1, 1);
        var date = known is null ? "X" : Invariant($"{start:dd-MMM-yyyy}").ToUpperInvariant();
        var header = new StringBuilder();
        Put(8, $"0");
        Put(80, $"{Word(identity.Code)} X X {Word(identity.Name)}");
        Put(80, $"Startdate {date} X X {Word(identity.Equipment)} {Word(identity.Remark)}");
        Put(16, $"{start:dd.MM.yyHH.mm.ss}");
        Put(8, $"{BytesPerHeader * (signals.Length + 1)}");
        Put(44, $"EDF+C");
        Put(8, $"{_recordCount}");
        Put(8, $"1");
        Put(4, $"{signals.Length}");
        PutEach(16, signal => signal.Label);
        PutEach(80, signal => signal.Transducer);
        PutEach(8, signal => signal.Unit);
        PutEach(8, signal => signal.Least);
        PutEach(8, signal => signal.Most);
        PutEach(8, signal => signal.Least * signal.StepsPerUnit);
        PutEach(8, signal => signal.Most * signal.StepsPerUnit);
        PutEach(80, _ => "");
        PutEach(8, signal => signal.RateHz);
        PutEach(32, _ => "");
        return Encoding.ASCII.GetBytes(header.ToString());

        void Put(int width, FormattableString field) => header.Append(Invariant(field).PadRight(width), 0, width);

        void PutEach(int width, Func<EdfOutputSignal, object> field) =>
            Array.ForEach(signals, signal => Put(width, $"{field(signal)}"));
    }

    /// <summary>The bytes of one record, valid until the next call.</summary>
    /// <param name="index">Also its start in seconds.</param>
    /// <param name="digital">A second of the first signal, then of the next, and so on.</param>
    public ReadOnlyMemory<byte> Record(int index, ReadOnlySpan<short> digital)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sizeof(short) * digital.Length, _sampleBytes);
        for (var i = 0; i < digital.Length; i++)
        {
            (_record[2 * i], _record[(2 * i) + 1]) = ((byte)digital[i], (byte)(digital[i] >> 8));
        }

        var room = _record.AsSpan(_sampleBytes);
        room.Clear();
        var used = Encoding.ASCII.GetBytes(Invariant($"+{index}{TextMark}{TextMark}\0"), room);
        foreach (var annotation in _annotations.Skip(index * _annotationsPerRecord).Take(_annotationsPerRecord))
        {
            annotation.CopyTo(room[used..]);
            used += annotation.Length;
        }

        return _record;
    }

    private static byte[] Encode(EdfAnnotation annotation)
    {
        var duration = annotation.DurationS > 0 ? Invariant($"{DurationMark}{annotation.DurationS:0.###}") : "";
        var text = string.Concat(annotation.Text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        return Encoding.UTF8.GetBytes(
            Invariant($"+{Math.Max(0, annotation.OnsetS):0.###}{duration}{TextMark}{text}{TextMark}\0"));
    }

    /// <summary>The header holds printable ASCII alone, and a space would begin the next subfield.</summary>
    private static string Word(string text) =>
        text is "" ? "X" : string.Concat(text.Select(letter => letter is > ' ' and <= '~' ? letter : '_'));

    private static string Invariant(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);
}
