# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/solomon,ssd1322-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: OLED panels of 16 greys

maintainers:
  - drm-oled maintainers <maintainers@users.noreply.drmoled.example>

description:
  Glass on the SH1122, SSD1320, SSD1322, SSD1325, SSD1327 or SSD1362.

properties:
  compatible:
    enum:
      - midas,mcot256064c1y
      - sinowealth,sh1122-panel
      - solomon,ssd1320-panel
      - solomon,ssd1322-panel
      - solomon,ssd1325-panel
      - solomon,ssd1327-panel
      - solomon,ssd1362-panel

  vci-supply:
    description: The low-voltage supply, which a board's logic pin feeds

  vddio-supply:
    description: The supply of the bus pins

  vbat-supply:
    description: AVDD, the input of the SH1122's converter

  solomon,charge-pump:
    $ref: /schemas/types.yaml#/definitions/uint32
    description:
      Absent, the SH1122's converter is on unless there is a vcc-supply. With
      both vcc-supply and vbat-supply it must be given.
    enum: [0, 1]

  solomon,converter:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The chip's own GPIO switches the board's converter for VCC
    enum: [0, 1]

  solomon,internal-iref:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The board has no resistor on IREF
    enum: [0, 1]
    default: 1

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

  solomon,contrast:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: The contrast at full brightness
    maximum: 255

  solomon,swap-nibbles:
    $ref: /schemas/types.yaml#/definitions/uint32
    description: Reverse the pixels that share a column address
    enum: [0, 1]

required:
  - compatible

allOf:
  - $ref: solomon,oled-common.yaml#

  - if:
      properties:
        compatible:
          enum:
            - midas,mcot256064c1y
            - solomon,ssd1322-panel
    then:
      properties:
        solomon,width:
          maximum: 480
        solomon,height:
          minimum: 16
          maximum: 128
        solomon,com-pins:
          maximum: 2
        vbat-supply: false
        solomon,charge-pump: false
        solomon,converter: false
        solomon,internal-iref: false

  - if:
      properties:
        compatible:
          const: solomon,ssd1327-panel
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,height:
          minimum: 16
          maximum: 128
        solomon,com-pins:
          maximum: 1
        vbat-supply: false
        vddio-supply: false
        solomon,charge-pump: false
        solomon,internal-iref: false
        solomon,internal-vsl: false
        solomon,master-current: false

  - if:
      properties:
        compatible:
          const: sinowealth,sh1122-panel
    then:
      properties:
        solomon,width:
          maximum: 256
        solomon,height:
          minimum: 1
          maximum: 64
        vci-supply: false
        vddio-supply: false
        solomon,com-pins: false
        solomon,converter: false
        solomon,external-vdd: false
        solomon,internal-iref: false
        solomon,internal-vsl: false
        solomon,master-current: false

  - if:
      properties:
        compatible:
          const: solomon,ssd1320-panel
    then:
      properties:
        solomon,width:
          maximum: 160
        solomon,height:
          minimum: 16
          maximum: 160
        vbat-supply: false
        vci-supply: false
        vddio-supply: false
        solomon,charge-pump: false
        solomon,converter: false
        solomon,external-vdd: false
        solomon,internal-vsl: false
        solomon,master-current: false

  - if:
      properties:
        compatible:
          const: solomon,ssd1325-panel
    then:
      properties:
        solomon,width:
          maximum: 128
        solomon,height:
          minimum: 16
          maximum: 80
        solomon,com-pins:
          maximum: 1
        solomon,contrast:
          minimum: 1
          maximum: 127
        vbat-supply: false
        vci-supply: false
        vddio-supply: false
        solomon,charge-pump: false
        solomon,converter: false
        solomon,external-vdd: false
        solomon,internal-iref: false
        solomon,master-current: false

  - if:
      properties:
        compatible:
          const: solomon,ssd1362-panel
    then:
      properties:
        solomon,width:
          maximum: 256
        solomon,height:
          minimum: 4
          maximum: 64
        vbat-supply: false
        solomon,charge-pump: false
        solomon,converter: false
        solomon,internal-vsl: false
        solomon,master-current: false

unevaluatedProperties: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "midas,mcot256064c1y";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 25 GPIO_ACTIVE_LOW>;
            vci-supply = <&logic>;
            vcc-supply = <&boost>;
        };
    };
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "sinowealth,sh1122-panel";
            reg = <0x3c>;
            vbat-supply = <&reg_3v3>;
        };
    };
