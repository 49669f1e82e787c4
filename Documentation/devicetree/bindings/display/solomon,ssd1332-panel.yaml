# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1332-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: OLED panels of 65k colours

maintainers:
  - drm-oled maintainers <maintainers@users.noreply.drmoled.example>

description:
  Glass on the SSD1331, SSD1332 or SSD1351.

properties:
  compatible:
    enum:
      - multi-inno,mi9664co
      - solomon,ssd1331-panel
      - solomon,ssd1332-panel
      - solomon,ssd1351-panel

  vci-supply:
    description: The low-voltage supply, which a board's logic pin feeds

  vddio-supply:
    description: The supply of the bus pins

  solomon,converter:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The chip's own GPIO switches the board's converter for VCC
    enum: [0, 1]

  solomon,external-vdd:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Switch the chip's VDD regulator off. Absent, it is off if there is a
      vdd-supply.
    enum: [0, 1]

  solomon,internal-vsl:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The board has no network on VSL
    enum: [0, 1]

  solomon,master-current:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Sixteenths of the full current, less one
    maximum: 15

  solomon,precharge-voltage:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The argument of the pre-charge voltage command
    maximum: 255

  solomon,swap-red-blue:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Exchange red and blue
    enum: [0, 1]

  solomon,contrast-red:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The contrast of red at full brightness
    maximum: 255

  solomon,contrast-green:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The contrast of green at full brightness
    maximum: 255

  solomon,contrast-blue:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The contrast of blue at full brightness
    maximum: 255

  solomon,precharge-red:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The pre-charge level of red
    maximum: 255

  solomon,precharge-green:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The pre-charge level of green
    maximum: 255

  solomon,precharge-blue:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The pre-charge level of blue
    maximum: 255

required:
  - compatible

allOf:
  - $ref: solomon,oled-common.yaml#

  - if:
      properties:
        compatible:
          const: solomon,ssd1331-panel
    then:
      properties:
        solomon,width:
          maximum: 96
        solomon,height:
          minimum: 16
          maximum: 64
        vci-supply: false
        solomon,converter: false
        solomon,external-vdd: false
        solomon,internal-vsl: false
        solomon,precharge-red: false
        solomon,precharge-green: false
        solomon,precharge-blue: false

  - if:
      properties:
        compatible:
          enum:
            - multi-inno,mi9664co
            - solomon,ssd1332-panel
    then:
      properties:
        solomon,width:
          maximum: 96
        solomon,height:
          minimum: 16
          maximum: 64
        solomon,com-pins:
          maximum: 1
        vci-supply: false
        solomon,converter: false
        solomon,external-vdd: false
        solomon,internal-vsl: false
        vddio-supply: false
        solomon,precharge-voltage: false

  - if:
      properties:
        compatible:
          const: solomon,ssd1351-panel
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,height:
          minimum: 16
          maximum: 128
        solomon,com-pins:
          maximum: 1
        solomon,precharge-red: false
        solomon,precharge-green: false
        solomon,precharge-blue: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    display {
        compatible = "multi-inno,mi9664co";
        data-gpios = <&gpio 4 0>, <&gpio 5 0>, <&gpio 6 0>, <&gpio 7 0>,
                     <&gpio 8 0>, <&gpio 9 0>, <&gpio 10 0>, <&gpio 11 0>;
        wr-gpios = <&gpio 23 GPIO_ACTIVE_LOW>;
        dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
        solomon,swap-red-blue = <1>;
    };
