using System;
using NanoBed.Firmware.Ssd1306;
using NanoBed.Vitals;

namespace NanoBed.Firmware.Display;

/// <summary>
/// Which tile belongs where: presence on top, and under it each rate with its name and quality. There is no frame
/// buffer, and tiles that look alike are stored once, which keeps the heap small.
/// </summary>
internal sealed class Screen
{
    /// <summary>Where a dot blinks, so that a board that has stopped can be told from a steady rate.</summary>
    public const int DotPosition = Ssd1306Driver.TilesPerRow - 1;

    private const int TileBytes = Ssd1306Driver.TileBytes;
    private const int LateS = 5;
    private const int PresenceRow = 0;
    private const int NameRow = 2;
    private const int DigitRow = 3;
    private const int BarRow = 7;

    // Each half of the screen has four slots: hundreds, tens, ones and the bar. Presence has the last.
    private const int BarSlot = 3;
    private const int PresenceSlot = 2 * Picture.Tiles;

    private readonly byte[] _tiles = new byte[Picture.Count * Picture.Tiles];
    private readonly byte[] _slots = new byte[PresenceSlot + 1];

    public Screen()
    {
        for (var picture = 0; picture < Picture.Count; picture++)
        {
            var columns = Artwork.Render(picture);
            for (var part = 0; part < Picture.Tiles; part++)
            {
                _tiles[(picture * Picture.Tiles) + part] = (byte)Store(columns, part * TileBytes);
            }
        }
    }

    /// <summary>The pixels of every tile. Tile 0 is blank.</summary>
    public byte[] Columns { get; private set; } = new byte[TileBytes];

    public bool IsOccupied => _slots[PresenceSlot] >= Picture.InBed;

    public int DotTile => _tiles[(Picture.Dot * Picture.Tiles) + Picture.Tiles - 1];

    public static bool IsFresh(Readout readout, long nowUs) =>
        readout.VitalsCount > 0 && nowUs - readout.VitalsTimeUs <= 1_000_000L * (readout.Vitals.PeriodS + LateS);

    /// <summary>Returns whether the screen changes, as does <see cref="ShowRate"/>.</summary>
    public bool ShowPresence(Readout readout, bool isFresh)
    {
        var picture = (isFresh ? (Presence)readout.Vitals.Presence : Presence.Unknown) switch
        {
            Presence.Occupied => readout.Vitals.IsMoving ? Picture.Moving : Picture.InBed,
            Presence.Empty => Picture.Empty,
            _ => readout.StaticLoad switch { 1 => Picture.InBed, 0 => Picture.Empty, _ => Picture.Unknown },
        };
        return Set(PresenceSlot, picture);
    }

    /// <summary>Shows a rate in the left half, 0, or the right, 1. A rate of 0 is unknown.</summary>
    public bool ShowRate(int half, int deciBpm, int qualityPercent)
    {
        var slot = half * Picture.Tiles;
        var bpm = (deciBpm + 5) / 10;
        var blocks = ((qualityPercent * Picture.BarBlocks) + 99) / 100;
        return Set(slot, bpm < 100 ? Picture.Blank : bpm / 100 % 10)
            | Set(slot + 1, bpm == 0 ? Picture.Dash : bpm < 10 ? Picture.Blank : bpm / 10 % 10)
            | Set(slot + 2, bpm == 0 ? Picture.Dash : bpm % 10)
            | Set(slot + BarSlot, bpm == 0 ? Picture.Blank : Picture.Bar + blocks);
    }

    public int TileAt(int position)
    {
        const int PresenceColumn = 2;
        var row = position / Ssd1306Driver.TilesPerRow;
        var column = position % Ssd1306Driver.TilesPerRow;
        var part = column % Picture.Tiles;
        return row switch
        {
            PresenceRow when column is >= PresenceColumn and < PresenceColumn + Picture.Tiles =>
                _tiles[(_slots[PresenceSlot] * Picture.Tiles) + column - PresenceColumn],
            NameRow => _tiles[(Picture.Heart * Picture.Tiles) + column],
            BarRow => _tiles[(_slots[column - part + BarSlot] * Picture.Tiles) + part],
            >= DigitRow when part != BarSlot => _tiles[(_slots[column] * Picture.Tiles) + row - DigitRow],
            _ => 0,
        };
    }

    private bool Set(int slot, int picture)
    {
        var isNew = _slots[slot] != picture;
        _slots[slot] = (byte)picture;
        return isNew;
    }

    /// <summary>The number of the tile with these pixels, which is added if there is none.</summary>
    private int Store(byte[] pixels, int offset)
    {
        var known = Columns;
        for (var at = 0; at < known.Length; at += TileBytes)
        {
            var same = 0;
            while (same < TileBytes && known[at + same] == pixels[offset + same])
            {
                same++;
            }

            if (same == TileBytes)
            {
                return at / TileBytes;
            }
        }

        Columns = new byte[known.Length + TileBytes];
        Array.Copy(known, 0, Columns, 0, known.Length);
        Array.Copy(pixels, offset, Columns, known.Length, TileBytes);
        return known.Length / TileBytes;
    }
}
