using NanoBed.Formats.Streams;
using NanoBed.Protocol;

namespace NanoBed.Formats.Recordings;

/// <summary>Opens the piezo channels or the mat frames of a recording.</summary>
internal static class Recording
{
    public const string Format = "nbr";

    // A device that has piezos sends their packets ten times a second, so this is far enough to look.
    private const int HeadBytes = 1 << 20;

    public static Input Open(PeekStream bytes, InputKind? wanted, InputContext context)
    {
        if (wanted == InputKind.Frames || wanted is null && !StartsWithPiezos(bytes, context))
        {
            return new Input(Format, new RecordingFrames(new PacketTrack(bytes, context), context));
        }

        var mat = wanted is null ? new MatTally() : null;
        var track = new PacketTrack(bytes, context) { Observer = mat is null ? null : mat.Add };
        var first = RecordingSignal.NextBlock(track) ?? throw context.Error(
            track.HasPackets ? "the recording holds no piezo signal." : PacketTrack.NoPackets);
        return new Input(Format, new RecordingSignal(track, first, context)) { Mat = mat };
    }

    private static bool StartsWithPiezos(PeekStream bytes, InputContext context)
    {
        var head = bytes.Peek(HeadBytes);
        using var track = new PacketTrack(new MemoryStream(head.Array!, 0, head.Count), context.Silent());
        return track.Next(PacketType.Piezo) is not null;
    }
}
